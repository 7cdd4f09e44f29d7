using RealtimeSleep.Lab.Bold;
using RealtimeSleep.Lab.Studies;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Measuring;

/// <summary>The complexity of BOLD regions, over the whole run or in windows that stay within one stage.</summary>
internal sealed class BoldRows(StudyEntry entry, BoldSeries bold, Scoring scoring, int? windowVolumes)
{
    public const int UsualWindowVolumes = 200;
    private const double ToleranceSd = 0.35;

    private double TrSeconds => entry.TrSeconds ?? bold.TrSeconds ?? double.NaN;

    /// <param name="epochs">Features of a signal that was recorded with it. A row gets their means over its own time.</param>
    public FeatureTable Measure(FeatureTable? epochs)
    {
        if (double.IsNaN(TrSeconds) && (epochs is not null || (windowVolumes is not null && scoring.Epochs.Count > 0)))
        {
            throw new MonitorException(
                "Its volumes cannot be placed in time. Give the repetition time with --tr, or in a tr column.");
        }

        IEnumerable<string> names =
            bold.Regions.SelectMany(
                region => FeatureLayout.NamesOf(FeatureTable.BoldPrefix + region, ChannelFeatures.ComplexityNames));
        FeatureRow[] rows = [.. Spans().Select(span => new FeatureRow(
            entry.Subject, entry.Name, SecondsOf(span.First), StageOf(span.First, span.End), entry.N3Percent,
            [.. Paired(epochs, span.First, span.End),
                .. bold.Values.SelectMany(series => Complexity(series.AsSpan(span.First..span.End)))]))];
        return rows.Length > 0
            ? new FeatureTable([.. epochs?.Columns ?? [], .. names], rows)
            : throw new MonitorException(
                $"No stage lasts {windowVolumes} of its {bold.Volumes} volumes. Give a shorter --window.");
    }

    private IEnumerable<(int First, int End)> Spans()
    {
        if (windowVolumes is not { } length)
            return [(0, bold.Volumes)];
        int[] edges =
            [0, .. Enumerable.Range(1, bold.Volumes - 1).Where(volume => StageAt(volume) != StageAt(volume - 1)), bold.Volumes];
        return edges.Zip(edges.Skip(1))
            .Where(bout => bout.Second - bout.First >= length
                && (scoring.Epochs.Count == 0 || StageAt(bout.First) != SleepStage.Unknown))
            .SelectMany(bout => Enumerable.Sequence(bout.First, bout.Second - length, length / 2))
            .Select(first => (first, first + length));
    }

    private double[] Complexity(ReadOnlySpan<double> series) =>
        ChannelFeatures.Complexity(series, sampEnDimension: windowVolumes is null ? 2 : 1, ToleranceSd);

    private double[] Paired(FeatureTable? epochs, int first, int end)
    {
        bool IsInside(FeatureRow epoch) =>
            epoch.Seconds + (SleepStages.EpochSeconds / 2) is var middle && middle >= SecondsOf(first) && middle < SecondsOf(end);
        return epochs is null ? [] : FeatureTable.Means([.. epochs.Rows.Where(IsInside)], epochs.Columns.Length);
    }

    private double SecondsOf(double volume) => entry.BoldOffsetSeconds + (volume == 0 ? 0 : volume * TrSeconds);

    private SleepStage StageAt(int volume) => scoring.At(SecondsOf(volume + 0.5));

    private SleepStage StageOf(int first, int end) =>
        Enumerable.Range(first, end - first).All(volume => StageAt(volume) == StageAt(first))
            ? StageAt(first)
            : SleepStage.Unknown;
}
