using RealtimeSleep.Lab.Onnx;
using RealtimeSleep.Monitoring.Fingerprints;

namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>Writes a fitted model as the ONNX file that <see cref="FingerprintModel"/> runs.</summary>
internal static class FingerprintExport
{
    /// <summary>Holds the result that <c>--json</c> prints, so that the file says how far it can be trusted.</summary>
    public const string CardKey = "realtimesleep.card";

    public static byte[] ToOnnx(RegressorLayout layout, SparseModel model, string card)
    {
        // The live monitor is asked only for the channels that have a weight; but a node's degree needs them all.
        Regressor[] regressors = [.. model.Terms.Select(term => layout[term.Regressor])];
        List<int> used =
        [
            .. Enumerable.Range(0, layout.Channels.Count).Where(channel => layout.Set == FingerprintSet.Wnd
                || regressors.Any(regressor => regressor.Feature.Channel == channel || regressor.Feature.Partner == channel)),
        ];
        Feature Renumbered(Feature feature) =>
            new(used.IndexOf(feature.Channel), feature.Partner is { } partner ? used.IndexOf(partner) : null, feature.Band);

        var graph =
            new GraphBuilder(regressors.Select(one => RegressorLayout.InputName(one with { Feature = Renumbered(one.Feature) })));
        Spread[] spreads = [.. model.Terms.Select(term => model.Scaling.Columns[term.Regressor])];
        string centred = graph.Op("Sub", GraphBuilder.Input, graph.Constant(spreads.Select(spread => spread.Mean)));
        string standard = graph.Op("Div", centred, graph.Constant(spreads.Select(spread => spread.Sd)));
        string sum = graph.Dot(standard, [.. model.Terms.Select(term => term.Weight)]);
        graph.Output(FingerprintModel.OutputName, graph.Op("Add", sum, graph.Constant(model.Intercept)), 1);
        return graph.Build(
            FingerprintModel.Kind,
            (FingerprintModel.SetKey, layout.SetName),
            (FingerprintModel.ChannelsKey, string.Join('\n', used.Select(channel => layout.Channels[channel]))),
            (CardKey, card));
    }
}
