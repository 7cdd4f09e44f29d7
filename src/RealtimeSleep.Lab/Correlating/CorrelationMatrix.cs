using RealtimeSleep.Lab.Statistics;
using RealtimeSleep.Lab.Tables;

namespace RealtimeSleep.Lab.Correlating;

/// <summary>One feature's correlations across people, by EEG channel and then by BOLD region.</summary>
/// <param name="Feature">Such as <c>sampEn</c>.</param>
/// <param name="Channels">The rows.</param>
/// <param name="Regions">The columns.</param>
/// <param name="Cells">The tests.</param>
/// <param name="Q">Their p-values after Benjamini and Hochberg's correction over this matrix.</param>
internal sealed record CorrelationMatrix(
    string Feature, string[] Channels, string[] Regions, RankCorrelation[][] Cells, double[][] Q)
{
    public const string CsvHeader = "feature,channel,region,people,rho,p,q\n";

    /// <summary>
    /// A matrix for each feature that both kinds of column have. A person counts once, by the mean of their rows.
    /// </summary>
    public static CorrelationMatrix[] AllOf(FeatureTable table)
    {
        double[][] people =
            [.. table.Rows.GroupBy(row => row.Subject).Select(rows => FeatureTable.Means([.. rows], table.Columns.Length))];
        var columns = table.Columns.Select((name, column) => new Column(name, [.. people.Select(person => person[column])]));
        return
        [
            .. from feature in columns.GroupBy(
                column => FeatureTable.Split(column.Name).Feature, StringComparer.OrdinalIgnoreCase)
               let regions = feature.Where(column => FeatureTable.IsBold(column.Name)).ToArray()
               let channels = feature.Except(regions).ToArray()
               where regions.Length > 0 && channels.Length > 0
               select Of(feature.Key, channels, regions),
        ];
    }

    public IEnumerable<(int Row, int Column)> Places =>
        Channels.SelectMany((_, row) => Regions.Select((_, column) => (row, column)));

    public IEnumerable<string> ToCsv() =>
        from place in Places
        let cell = Cells[place.Row][place.Column]
        select $"{Csv.Text(Feature)},{Csv.Text(Channels[place.Row])},{Csv.Text(Regions[place.Column])},{cell.People},"
            + $"{Csv.Number(cell.Rho)},{Csv.Number(cell.P)},{Csv.Number(Q[place.Row][place.Column])}\n";

    private static CorrelationMatrix Of(string feature, Column[] channels, Column[] regions)
    {
        RankCorrelation[][] cells =
            [.. channels.Select(
                channel => Array.ConvertAll(regions, region => RankCorrelation.Of(channel.ByPerson, region.ByPerson)))];
        double[] q = BenjaminiHochberg.Adjust([.. cells.SelectMany(row => row).Select(cell => cell.P)]);
        return new CorrelationMatrix(feature, Sources(channels), Sources(regions), cells, [.. q.Chunk(regions.Length)]);
    }

    private static string[] Sources(Column[] columns) =>
        Array.ConvertAll(columns, column => FeatureTable.Split(column.Name).Source);

    private sealed record Column(string Name, double[] ByPerson);
}
