using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Learning;

namespace RealtimeSleep.Lab.Tests;

/// <summary>
/// Three classes of unequal size. The generator is Park and Miller's, so the same rows were given to scikit-learn 1.2 for the
/// reference values. Column 2 nearly repeats the noise of column 0, and column 3 is noise alone.
/// </summary>
internal static class Blobs
{
    private static readonly int[] Cycle = [0, 0, 1, 2, 1, 0];

    public static Examples Training => Make(240, seed: 12345);

    public static Examples Test => Make(600, seed: 777);

    public static Dataset Dataset =>
        new(Target.Sws, ["a", "b", "c", "d"], Training, [.. Enumerable.Range(0, 240).Select(row => $"p{row / 20}")]);

    public static Examples Make(int count, long seed)
    {
        double Uniform() => (seed = seed * 48271 % int.MaxValue) / (double)int.MaxValue;
        double Noise() => Uniform() + Uniform() + Uniform() - 1.5;
        int[] labels = [.. Enumerable.Range(0, count).Select(row => Cycle[row % Cycle.Length])];
        return new Examples([.. labels.Select(label =>
        {
            (double a, double b, double c, double d) = (Noise(), Noise(), Noise(), Noise());
            return new[] { (float)((2 * a) + (1.5 * label)), (float)((2 * b) + (label == 1 ? 2 : 0)), (float)(a + (0.3 * c)),
                (float)d };
        })], labels);
    }

    public static void AssertNear(double[][] expected, double[][] actual, double tolerance) =>
        Assert.Equal(expected.SelectMany(row => row), actual.SelectMany(row => row), (a, b) => Math.Abs(a - b) <= tolerance);
}
