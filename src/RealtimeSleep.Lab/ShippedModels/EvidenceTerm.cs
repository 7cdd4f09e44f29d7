using MathNet.Numerics.Statistics;
using RealtimeSleep.Lab.Onnx;
using RealtimeSleep.Monitoring.Markers;
using RealtimeSleep.Monitoring.Risk;

namespace RealtimeSleep.Lab.ShippedModels;

/// <summary>The risk model's unvalidated term: tonight's markers, weighted by one small study's effect sizes.</summary>
internal sealed class EvidenceTerm
{
    /// <summary>Log-odds per unit of arousal above one half. It is stated, not fitted.</summary>
    private const double ArousalWeight = 1;

    /// <summary>Further out, a marker says more about the equipment than about the person.</summary>
    private const double LargestZ = 2;

    /// <summary>
    /// The population's SD counts as this many of the person's own evenings, since two or three give no usable SD.
    /// </summary>
    private const double PriorEvenings = 4;

    private static readonly string[] Markers = [.. PublishedEffects.EffectSizes.Keys, .. PublishedEffects.Differences.Keys];

    private readonly double[] _means;
    private readonly double[] _spreads;
    private readonly double[] _weights;

    /// <param name="restSegments">Rows of <see cref="MarkerTable"/> from people at rest.</param>
    public EvidenceTerm(IEnumerable<double[]> restSegments)
    {
        int[] indices = [.. Markers.Select(marker => MarkerTable.Names.ToList().IndexOf(marker))];
        List<double[]> complete = [.. restSegments.Where(row => indices.All(index => double.IsFinite(row[index])))];
        double[][] columns = [.. indices.Select(index => complete.Select(row => row[index]).ToArray())];
        _means = [.. columns.Select(column => column.Mean())];
        _spreads = [.. columns.Select(column => column.StandardDeviation())];

        // A difference with no published SD is measured in ours, and may not outweigh the effects that have one.
        double largest = PublishedEffects.EffectSizes.Values.Max(Math.Abs);
        double EffectSize(int index) => PublishedEffects.Differences.TryGetValue(Markers[index], out double difference)
            ? Math.Clamp(difference / _spreads[index], -largest, largest)
            : PublishedEffects.EffectSizes[Markers[index]];

        // Markers that move together share one weight. Absolute correlations shrink harder than squared ones,
        // as one study deserves.
        _weights = [.. columns.Select((column, index) =>
            EffectSize(index) / columns.Sum(other => Math.Abs(Correlation.Pearson(column, other))))];
    }

    /// <summary>The names of the entries that <see cref="AddTo"/> gives.</summary>
    public static IReadOnlyList<string> Effects { get; } = [.. Markers, RiskModel.ArousalInput];

    public static IReadOnlyList<string> Inputs { get; } =
        [.. Effects, PersonInputs.PastEvenings, .. Suffixed(PersonInputs.PastMeanSuffix), .. Suffixed(PersonInputs.PastSdSuffix)];

    /// <summary>A Markdown table of each marker's norm and weight.</summary>
    public IEnumerable<string> Describe() => Markers
        .Select((marker, index) =>
            $"| `{marker}` | {_means[index]:0.###} ± {_spreads[index]:0.###} | {_weights[index]:+0.00;−0.00} |")
        .Prepend("| Marker | At rest | Log-odds per SD |\n|---|---|---|");

    /// <summary>
    /// Adds each input's effect on the log-odds of a low night. They are scaled together so that their sum is within ±1.
    /// </summary>
    public string AddTo(GraphBuilder graph)
    {
        string centre = graph.OrElse(graph.Pick(Suffixed(PersonInputs.PastMeanSuffix)), graph.Constant(_means));
        string z = graph.Op("Div", graph.Op("Sub", graph.Pick(Markers), centre), Spread(graph));
        string zero = graph.Constant(0);
        string markers = graph.Op("Mul", graph.Clamp(graph.OrElse(z, zero), -LargestZ, LargestZ), graph.Constant(_weights));
        string aroused = graph.Op("Sub", graph.Pick(RiskModel.ArousalInput), graph.Constant(0.5));
        string effects = graph.Concat(markers, graph.Op("Mul", graph.OrElse(aroused, zero), graph.Constant(ArousalWeight)));
        string size = graph.Op("Max", graph.Op("Abs", graph.Dot(effects, [.. Effects.Select(_ => 1.0)])), graph.Constant(1e-3));
        return graph.Op("Mul", effects, graph.Op("Div", graph.Op("Tanh", size), size));
    }

    private static IEnumerable<string> Suffixed(string suffix) => Markers.Select(marker => marker + suffix);

    private string Spread(GraphBuilder graph)
    {
        string own = graph.Pick(Suffixed(PersonInputs.PastSdSuffix));
        string freedom = graph.Op("Sub", graph.Pick(PersonInputs.PastEvenings), graph.Constant(1));
        string squares = graph.Op(
            "Add",
            graph.Op("Mul", graph.Op("Mul", own, own), freedom),
            graph.Constant(_spreads.Select(spread => PriorEvenings * spread * spread)));
        string blended = graph.Op("Sqrt", graph.Op("Div", squares, graph.Op("Add", freedom, graph.Constant(PriorEvenings))));
        return graph.OrElse(blended, graph.Constant(_spreads));
    }
}
