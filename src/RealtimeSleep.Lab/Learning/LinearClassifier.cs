using MathNet.Numerics.LinearAlgebra;
using Microsoft.ML;
using Microsoft.ML.Trainers;
using RealtimeSleep.Lab.Onnx;

namespace RealtimeSleep.Lab.Learning;

/// <summary>The softmax of one linear score for each class.</summary>
/// <param name="weights">By class, then by feature.</param>
/// <param name="biases">By class.</param>
internal sealed class LinearClassifier(double[][] weights, double[] biases) : IClassifier
{
    /// <summary>Log-odds for each unit of an SVM's margin. It keeps the order of the classes, and is not fitted.</summary>
    public const double MarginScale = 2;

    private const int SvmSteps = 200_000;
    private const double Ridge = 1e-8;

    /// <summary>Gaussian classes with one pooled covariance, and their shares as priors.</summary>
    public static LinearClassifier FitDiscriminant(Examples examples)
    {
        var rows = Matrix<double>.Build.Dense(examples.Count, examples.Width, (row, column) => examples.Rows[row][column]);
        int[][] classes = [.. Enumerable.Range(0, examples.ClassCount).Select(examples.RowsOf)];
        Vector<double>[] means =
            [.. classes.Select(members => members.Select(row => rows.Row(row)).Aggregate((a, b) => a + b) / members.Length)];
        Matrix<double> centred =
            rows.MapIndexed((row, column, value) => value - means[examples.Labels[row]][column], Zeros.Include);
        Matrix<double> covariance = centred.TransposeThisAndMultiply(centred) / Math.Max(1, examples.Count - classes.Length);

        // The ridge lets features that are constant or sum to a constant, as relative powers do, be inverted.
        var factor = (covariance + (Ridge * Matrix<double>.Build.DenseIdentity(examples.Width))).Cholesky();
        Vector<double>[] slopes = [.. means.Select(mean => factor.Solve(mean))];
        return new LinearClassifier(
            [.. slopes.Select(slope => slope.ToArray())],
            [.. classes.Select(
                (members, label) => Math.Log((double)members.Length / examples.Count) - (slopes[label] * means[label] / 2))]);
    }

    /// <summary>Hinge loss by dual coordinate ascent, which converges where ML.NET's Pegasos trainer still wanders.</summary>
    public static LinearClassifier FitSvm(Examples examples, int seed)
    {
        var context = new MLContext(seed);
        var trainer = context.BinaryClassification.Trainers.SdcaNonCalibrated(new SdcaNonCalibratedBinaryTrainer.Options
        {
            LossFunction = new HingeLoss(),
            L2Regularization = 1f / examples.Count,
            L1Regularization = 0,
            MaximumNumberOfIterations = Math.Clamp(SvmSteps / examples.Count, 20, 200),
            ConvergenceTolerance = 0.01f,
            NumberOfThreads = 1,
            Shuffle = false,
        });
        int[] order = [.. Enumerable.Range(0, examples.Count)];
        new Random(seed).Shuffle(order);
        Examples shuffled = examples.Pick(order);
        LinearBinaryModelParameters[] fits =
            [.. Enumerable.Range(0, examples.ClassCount)
                .Select(label => trainer.Fit(DataViews.OneAgainstRest(context, shuffled, label)).Model)];
        return new LinearClassifier(
            [.. fits.Select(fit => fit.Weights.Select(weight => MarginScale * weight).ToArray())],
            [.. fits.Select(fit => MarginScale * fit.Bias)]);
    }

    public static double[] Softmax(double[] scores)
    {
        double highest = scores.Max(), sum = scores.Sum(score => Math.Exp(score - highest));
        return Array.ConvertAll(scores, score => Math.Exp(score - highest) / sum);
    }

    public double[][] Predict(float[][] rows) => Array.ConvertAll(rows, row =>
    {
        double[] scores = [.. biases];
        for (int label = 0; label < scores.Length; label++)
        {
            for (int column = 0; column < row.Length; column++)
                scores[label] += weights[label][column] * row[column];
        }

        return Softmax(scores);
    });

    public string Export(GraphBuilder graph, string row) =>
        graph.Op("Softmax", graph.Op("Add", graph.Dots(row, weights), graph.Constant(biases)));
}
