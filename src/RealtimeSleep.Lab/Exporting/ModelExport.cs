using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Onnx;
using RealtimeSleep.Lab.Preparing;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Inference;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Monitoring.Risk;

namespace RealtimeSleep.Lab.Exporting;

/// <summary>How closely ONNX Runtime's probabilities follow those of the fitted model.</summary>
internal sealed record Agreement(int Rows, int RowsApart, double LargestDifference)
{
    public const double Tolerance = 1e-3;

    // A value within rounding of a tree's threshold, or two neighbours equally far, may fall either way.
    public bool Holds => RowsApart <= Rows / 200;

    public override string ToString() => RowsApart == 0
        ? $"ONNX Runtime gives the fitted model's probabilities on all {Rows:N0} rows checked, to within "
            + $"{LargestDifference:0.#e+0}."
        : $"ONNX Runtime differs from the fitted model by over {Tolerance} on {RowsApart} of the {Rows:N0} rows checked.";
}

/// <summary>A fitted model, with its scaling and selection, as one ONNX file.</summary>
internal sealed class ModelExport(Dataset data, FittedModel model)
{
    private const int MostCheckedRows = 2000;

    public string[] Inputs { get; } = [.. model.Columns.Select(column => data.Columns[column])];

    public bool ReadsSegments => data.Target == Target.Sws && data.HoldsSegments;

    private string Kind => data.Target == Target.Sws ? RiskModel.Kind : StageModel.Kind;

    public byte[] Build(string card)
    {
        if (Inputs.FirstOrDefault(name => name.Contains(',', StringComparison.Ordinal)) is { } awkward)
            throw new MonitorException($"A model's inputs cannot have commas in their names. Rename the column '{awkward}'.");
        var graph = new GraphBuilder(Inputs);
        graph.Output(TrainedModel.Output, model.Export(graph), data.Target.Classes.Length);
        IEnumerable<double> shares =
            data.Target.Classes.Select((_, label) => (double)data.Examples.RowsOf(label).Length / data.Examples.Count);
        return graph.Build(
            Kind,
            (TrainedModel.RowsKey, ReadsSegments ? TrainedModel.SegmentRows : TrainedModel.EpochRows),
            (TrainedModel.SharesKey, string.Join(',', shares.Select(share => Math.Round(share, 7)))),
            (TrainedModel.CardKey, card));
    }

    /// <summary>Runs the file as the monitor would, on some of the rows and on one with nothing known.</summary>
    public Agreement Check(byte[] file)
    {
        float[][] rows = [.. data.Examples.AtMost(MostCheckedRows, seed: 0).Rows, [.. data.Columns.Select(_ => float.NaN)]];
        using var loaded = new OnnxModel(file, "the exported model", Kind);
        using var scorer = new OnnxScorer(loaded, (TrainedModel.Output, data.Target.Classes.Length));
        double[] differences = [.. rows.Zip(model.Predict(rows), (row, expected) =>
        {
            scorer.Run(data.Columns.Zip(row, (name, value) => (name, (double)value)).ToDictionary());
            return scorer[0].ToArray().Zip(expected, (exported, fitted) => Math.Abs(exported - fitted)).Aggregate(Math.Max);
        })];
        return new Agreement(
            rows.Length, differences.Count(difference => !(difference <= Agreement.Tolerance)), differences.Max());
    }
}
