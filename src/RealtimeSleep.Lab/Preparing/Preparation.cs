using MathNet.Numerics.Statistics;
using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Onnx;

namespace RealtimeSleep.Lab.Preparing;

/// <summary>Selection, scaling and projection, as fitted on training rows. A missing value takes the training mean.</summary>
/// <param name="Columns">The columns that are read.</param>
/// <param name="Means">For each of those.</param>
/// <param name="Deviations">For each of those: the population SD, or 1 if there is none.</param>
/// <param name="Components">The principal components, or null for no projection.</param>
internal sealed record Preparation(int[] Columns, float[] Means, float[] Deviations, double[][]? Components = null)
{
    // In SDs. No real value comes near it, and squared distances stay well inside a float.
    private const float Farthest = 1e6f;

    public static Preparation Fit(Examples training, int? mrmrCount, double? pcaVarianceShare)
    {
        Preparation fitted = Scaling(training, [.. Enumerable.Range(0, training.Width)]);
        if (mrmrCount is { } count)
            fitted = Scaling(training, Mrmr.Rank(training with { Rows = fitted.Apply(training.Rows) }, count));
        return pcaVarianceShare is { } share
            ? fitted with { Components = PrincipalComponents.Fit(fitted.Apply(training.Rows), share) }
            : fitted;
    }

    public float[][] Apply(float[][] rows) => Array.ConvertAll(rows, row =>
    {
        // In floats, as the exported graph does it, so that a value falls on the same side of a tree's threshold.
        float[] scaled = new float[Columns.Length];
        for (int index = 0; index < scaled.Length; index++)
        {
            float value = row[Columns[index]];
            scaled[index] = float.IsNaN(value) ? 0 : Math.Clamp((value - Means[index]) / Deviations[index], -Farthest, Farthest);
        }

        return Components is null ? scaled : Array.ConvertAll(Components, component => (float)Dot(component, scaled));
    });

    /// <summary>For a graph whose input is <see cref="Columns"/> alone.</summary>
    public string Export(GraphBuilder graph)
    {
        string centred = graph.Op("Sub", GraphBuilder.Input, graph.Constant(Means.Select(mean => (double)mean)));
        string scaled = graph.Op("Div", centred, graph.Constant(Deviations.Select(deviation => (double)deviation)));
        scaled = graph.Clamp(graph.OrElse(scaled, graph.Constant(0)), -Farthest, Farthest);
        return Components is null ? scaled : graph.Dots(scaled, Components);
    }

    private static double Dot(double[] component, float[] row) => component.Select((weight, index) => weight * row[index]).Sum();

    private static Preparation Scaling(Examples training, int[] columns)
    {
        double[][] known = [.. columns.Select(column =>
            training.Rows.Select(row => (double)row[column]).Where(double.IsFinite).DefaultIfEmpty().ToArray())];
        return new Preparation(
            columns,
            [.. known.Select(values => (float)values.Mean())],
            [.. known.Select(values => (float)values.PopulationStandardDeviation() is > 0 and var deviation ? deviation : 1)]);
    }
}
