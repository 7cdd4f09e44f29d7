using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Tables;

/// <summary>One segment, epoch, BOLD window or BOLD run.</summary>
/// <param name="Subject">The person; empty if not known.</param>
/// <param name="Recording">The file, as the index names it.</param>
/// <param name="Seconds">Its start in the recording; NaN if not known.</param>
/// <param name="Stage">As scored.</param>
/// <param name="N3Percent">The night's N3 share of sleep; NaN if not known.</param>
/// <param name="Values">One for each of the table's columns; NaN if not known.</param>
internal sealed record FeatureRow(
    string Subject, string Recording, double Seconds, SleepStage Stage, double N3Percent, double[] Values);

/// <summary>
/// Features by row. A column is named <c>F3:sampEn</c>, <c>heart:rmssd</c>, <c>bold:LPCC:dfa</c>, or has no source.
/// </summary>
internal sealed record FeatureTable(string[] Columns, IReadOnlyList<FeatureRow> Rows)
{
    public const string BoldPrefix = "bold:";

    public static bool IsBold(string column) => column.StartsWith(BoldPrefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>A column's channel or region, which may be empty, and its feature.</summary>
    public static (string Source, string Feature) Split(string column)
    {
        string name = IsBold(column) ? column[BoldPrefix.Length..] : column;
        int colon = name.LastIndexOf(':');
        return (name[..Math.Max(0, colon)], name[(colon + 1)..]);
    }

    /// <summary>All rows, under all columns.</summary>
    public static FeatureTable Stack(IReadOnlyList<FeatureTable> tables)
    {
        string[] columns = [.. tables.SelectMany(table => table.Columns).Distinct()];
        return new FeatureTable(columns, [.. tables.SelectMany(table => table.WithColumns(columns).Rows)]);
    }

    /// <summary>Each column's mean over the rows that know it.</summary>
    public static double[] Means(IReadOnlyCollection<FeatureRow> rows, int columnCount) =>
    [
        .. Enumerable.Range(0, columnCount)
            .Select(column => rows.Select(row => row.Values[column]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()),
    ];

    public FeatureTable WithColumns(string[] columns)
    {
        if (columns.SequenceEqual(Columns))
            return this;
        int[] places = [.. columns.Select(column => Array.IndexOf(Columns, column))];
        return new FeatureTable(
            columns,
            [.. Rows.Select(row => row with { Values = Array.ConvertAll(places, at => at < 0 ? double.NaN : row.Values[at]) })]);
    }

    public FeatureTable Where(Func<FeatureRow, bool> keep) => this with { Rows = [.. Rows.Where(keep)] };

    public FeatureTable WithoutEmptyColumns() =>
        WithColumns([.. Columns.Where((_, column) => Rows.Any(row => !double.IsNaN(row.Values[column])))]);
}
