using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using RealtimeSleep.Lab.Pages;

namespace RealtimeSleep.Lab.Comparing;

/// <summary>A comparison as text, JSON or a page.</summary>
internal static class ComparisonReport
{
    private const double FalseDiscoveryRate = 0.05;
    private const int MostPlotted = 12;

    public static void WriteText(Comparison comparison, TextWriter output)
    {
        output.WriteLine(Summary(comparison) + Environment.NewLine);
        output.Write(TextColumns.Align(Table(comparison)));
    }

    public static JsonArray ToJson(Comparison comparison) => [.. comparison.Findings.Select(finding => new JsonObject
    {
        ["feature"] = finding.Feature,
        ["test"] = finding.Test,
        ["groups"] = new JsonArray([.. finding.Groups.Select(group => (JsonNode)group)]),
        ["people"] = new JsonArray([.. finding.Values.Select(group => (JsonNode)group.Length)]),
        ["medians"] = new JsonArray([.. finding.Medians.Select(JsonOutput.Number)]),
        ["statistic"] = JsonOutput.Number(finding.Result.Statistic),
        ["p"] = JsonOutput.Number(finding.Result.P),
        ["adjustedP"] = JsonOutput.Number(finding.AdjustedP),
    })];

    public static HtmlPage ToPage(Comparison comparison, string input)
    {
        HtmlPage page =
            new HtmlPage($"Group statistics: {input}").Paragraph(Summary(comparison)).Heading("The features with the lowest p");
        foreach (Finding finding in comparison.Findings
            .Where(finding => finding.Test == comparison.Findings[0].Test && double.IsFinite(finding.Result.P))
            .OrderBy(finding => finding.Result.P).Take(MostPlotted))
        {
            Mark[] marks = [.. finding.Groups.Zip(finding.Values, (group, values) =>
                new Mark(group, "Median and quartiles of the people", values.Median(), values.LowerQuartile(),
                    values.UpperQuartile()))];
            page.Figure(
                $"{finding.Feature}: {finding.Test}, adjusted p = {Number(finding.AdjustedP)}",
                Plots.Intervals(finding.Feature, marks, finding.Values.SelectMany(values => values).Median()));
        }

        string[][] table = Table(comparison);
        return page.Heading("All tests").Table(table[0], table[1..]);
    }

    private static string Summary(Comparison comparison) => $"{comparison.Note} "
        + $"{comparison.Findings.Count(finding => finding.AdjustedP < FalseDiscoveryRate)} of {comparison.Findings.Count} are "
        + $"under {FalseDiscoveryRate}, and are marked *.";

    private static string[][] Table(Comparison comparison) =>
    [
        ["Feature", "Test", "Medians", "Statistic", "p", "Adjusted p"],
        .. comparison.Findings.Select(finding => (string[])
        [
            finding.Feature, finding.Test,
            string.Join(", ", finding.Groups.Zip(finding.Medians, (group, median) => $"{group} {Number(median)}")),
            Number(finding.Result.Statistic), Number(finding.Result.P),
            Number(finding.AdjustedP) + (finding.AdjustedP < FalseDiscoveryRate ? " *" : ""),
        ]),
    ];

    private static string Number(double value) =>
        double.IsNaN(value) ? "-" : Math.Abs(value) is >= 100 and < 1e7 ? $"{value:0}" : $"{value:g3}";
}
