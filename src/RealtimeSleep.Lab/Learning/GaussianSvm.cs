using System.Numerics.Tensors;
using RealtimeSleep.Lab.Onnx;

namespace RealtimeSleep.Lab.Learning;

/// <summary>
/// An SVM with a Gaussian kernel for each class against the rest, with scikit-learn's C = 1 and gamma = "scale".
/// </summary>
internal sealed class GaussianSvm : IClassifier
{
    private readonly float _gamma;
    private readonly float[][] _supportRows;
    private readonly float[][] _weights;
    private readonly double[] _biases;

    public GaussianSvm(Examples examples)
    {
        double variance = MathNet.Numerics.Statistics.Statistics.PopulationVariance(examples.Rows.SelectMany(row => row));
        _gamma = variance > 0 ? (float)(1 / (examples.Width * variance)) : 1;
        var points = new PointSet(examples.Rows);
        float[] buffer = points.NewBuffer();
        float[]?[] cached = new float[examples.Count][];
        float[] KernelRow(int row) => cached[row] ??= Kernel(points, examples.Rows[row], buffer).ToArray();

        (float[] Weights, double Bias)[] fits = [.. Enumerable.Range(0, examples.ClassCount)
            .Select(label => new SmoSolver([.. examples.Labels.Select(own => own == label)], KernelRow).Solve())];
        int[] support = [.. Enumerable.Range(0, examples.Count).Where(row => fits.Any(fit => fit.Weights[row] != 0))];
        _supportRows = examples.Pick(support).Rows;
        _weights = [.. fits.Select(fit => Array.ConvertAll(support, row => fit.Weights[row]))];
        _biases = [.. fits.Select(fit => fit.Bias)];
    }

    /// <summary>Each row's signed margin for each class.</summary>
    public double[][] Margins(float[][] rows)
    {
        var points = new PointSet(_supportRows);
        float[] buffer = points.NewBuffer();
        return Array.ConvertAll(rows, row =>
        {
            Span<float> kernel = Kernel(points, row, buffer);
            double[] margins = [.. _biases];
            for (int label = 0; label < margins.Length; label++)
                margins[label] += TensorPrimitives.Dot(kernel, _weights[label]);
            return margins;
        });
    }

    public double[][] Predict(float[][] rows) => Array.ConvertAll(
        Margins(rows),
        margins => LinearClassifier.Softmax(Array.ConvertAll(margins, margin => LinearClassifier.MarginScale * margin)));

    public string Export(GraphBuilder graph, string row)
    {
        string kernel = graph.Op("Exp", graph.Op("Mul", graph.SquaredDistances(row, _supportRows), graph.Constant(-_gamma)));
        double[][] weights = [.. _weights.Select(own => Array.ConvertAll(own, weight => LinearClassifier.MarginScale * weight))];
        return new LinearClassifier(weights, [.. _biases.Select(bias => LinearClassifier.MarginScale * bias)])
            .Export(graph, kernel);
    }

    private Span<float> Kernel(PointSet points, float[] row, float[] buffer)
    {
        // Below this, exp gives subnormal numbers, on which arithmetic is many times slower.
        const float LeastExponent = -40;
        Span<float> values = points.SquaredDistances(row, buffer);
        TensorPrimitives.Multiply(values, -_gamma, values);
        TensorPrimitives.Max(values, LeastExponent, values);
        TensorPrimitives.Exp(values, values);
        return values;
    }
}
