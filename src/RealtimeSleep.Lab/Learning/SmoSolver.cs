using System.Numerics.Tensors;

namespace RealtimeSleep.Lab.Learning;

/// <summary>Sequential minimal optimisation of an SVM with C = 1, by the most violating pair (Keerthi et al., 2001).</summary>
/// <param name="positive">Each example's side. Both sides must occur.</param>
/// <param name="kernelRow">An example's kernel with all examples; that with itself is 1.</param>
internal sealed class SmoSolver(bool[] positive, Func<int, float[]> kernelRow)
{
    private const float Tolerance = 1e-3f;
    private const float Barred = 1e30f;
    private const int MostStepsPerExample = 100;

    // Signed: within 0..1 on the positive side and -1..0 on the other.
    private readonly float[] _weights = new float[positive.Length];

    // Each example's label, less its margin without the bias.
    private readonly float[] _residuals = [.. positive.Select(side => side ? 1f : -1f)];

    // Added to the residuals, they take a weight that is at its bound out of a vectorised search.
    private readonly float[] _cannotRise = new float[positive.Length], _cannotFall = new float[positive.Length];
    private readonly float[] _scratch = new float[positive.Length];

    public (float[] Weights, double Bias) Solve()
    {
        for (int example = 0; example < positive.Length; example++)
            Move(example, 0);
        for (long steps = 0; ; steps++)
        {
            TensorPrimitives.Add(_residuals, _cannotRise, _scratch);
            int up = _scratch.AsSpan().IndexOf(TensorPrimitives.Max(_scratch));
            TensorPrimitives.Add(_residuals, _cannotFall, _scratch);
            int down = _scratch.AsSpan().IndexOf(TensorPrimitives.Min(_scratch));
            float violation = _residuals[up] - _residuals[down];
            if (violation < Tolerance || steps > (long)MostStepsPerExample * positive.Length)
                return (_weights, (_residuals[up] + _residuals[down]) / 2);

            float[] upKernel = kernelRow(up), downKernel = kernelRow(down);
            float room = Math.Min(Ceiling(up) - _weights[up], _weights[down] - (Ceiling(down) - 1));
            float step = Math.Min(room, violation / Math.Max(2 - (2 * upKernel[down]), 1e-12f));
            Move(up, step);
            Move(down, -step);
            TensorPrimitives.Subtract(downKernel, upKernel, _scratch);
            TensorPrimitives.MultiplyAdd(_scratch, step, _residuals, _residuals);
        }
    }

    private float Ceiling(int example) => positive[example] ? 1 : 0;

    private void Move(int example, float step)
    {
        const float Rounding = 1e-6f;
        float ceiling = Ceiling(example), floor = ceiling - 1, weight = _weights[example] + step;
        _weights[example] = weight > ceiling - Rounding ? ceiling : weight < floor + Rounding ? floor : weight;
        _cannotRise[example] = _weights[example] == ceiling ? -Barred : 0;
        _cannotFall[example] = _weights[example] == floor ? Barred : 0;
    }
}
