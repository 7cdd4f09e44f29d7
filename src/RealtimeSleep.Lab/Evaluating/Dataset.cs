using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Markers;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Evaluating;

/// <summary>What is to be told apart.</summary>
/// <param name="Name">As the user types it.</param>
/// <param name="Classes">In the order of a model's output.</param>
/// <param name="LabelOf">A row's class, or null if it has none.</param>
/// <param name="SegmentFolds">The paper's own random split: 75/25 for the night's class, 10 folds for stages.</param>
internal sealed record Target(string Name, string[] Classes, Func<FeatureRow, int?> LabelOf, int SegmentFolds)
{
    public static Target Sws { get; } = new("sws", ["low", "mid", "high"], row => SwsClass(row.N3Percent), SegmentFolds: 4);

    public static Target Stages { get; } = new(
        "stages", ["W", "N1", "N2", "N3", "R"], row => row.Stage == SleepStage.Unknown ? null : (int)row.Stage, SegmentFolds: 10);

    public static int? SwsClass(double n3Percent) => n3Percent switch { < 13 => 0, <= 23 => 1, > 23 => 2, _ => null };
}

/// <summary>The rows of a table that have a class, with the person behind each.</summary>
internal sealed record Dataset(Target Target, string[] Columns, Examples Examples, string[] Subjects)
{
    public int SubjectCount => Subjects.Distinct().Count();

    /// <summary>Whether its rows are the markers of 5-s segments, not their means over epochs.</summary>
    public bool HoldsSegments { get; private init; }

    public static Dataset From(FeatureTable table, Target target)
    {
        FeatureRow[] rows = [.. table.Rows.Where(row => target.LabelOf(row) is not null)];
        int[] labels = [.. rows.Select(row => target.LabelOf(row)!.Value)];
        if (labels.Distinct().Count() < 2)
        {
            throw new MonitorException(
                $"{(rows.Length == 0 ? "No row has a class" : $"Every row is of the class {target.Classes[labels[0]]}")}, so "
                + $"there is nothing to tell apart. Give recordings of two or more of {string.Join(", ", target.Classes)}.");
        }

        float[][] values = [.. rows.Select(row => Array.ConvertAll(row.Values, value => (float)value))];
        return new Dataset(target, table.Columns, new Examples(values, labels), [.. rows.Select(row => row.Subject)])
        {
            HoldsSegments = table.Columns.All(MarkerTable.Names.Contains)
                && rows.Any(row => row.Seconds % SleepStages.EpochSeconds != 0),
        };
    }

    public string Describe()
    {
        IEnumerable<string> classes =
            Examples.Labels.Distinct().Order().Select(label => (label, Rows: Examples.RowsOf(label))).Select(entry =>
            $"{Target.Classes[entry.label]} {entry.Rows.Length:N0} of "
                + $"{entry.Rows.Select(row => Subjects[row]).Distinct().Count()}");
        return $"{Examples.Count:N0} rows of {SubjectCount} people ({string.Join(", ", classes)}), with {Columns.Length} "
            + "features.";
    }
}
