using MathNet.Numerics.Statistics;
using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Statistics;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab.Comparing;

/// <summary>One test of one feature. Its adjusted p is among all findings of the same test.</summary>
internal sealed record Finding(string Feature, string Test, string[] Groups, double[][] Values, Significance Result)
{
    public double AdjustedP { get; init; }

    public IEnumerable<double> Medians => Values.Select(group => group.Median());
}

/// <summary>Group statistics on one mean for each person, since a person's segments are not independent.</summary>
internal sealed record Comparison(string Note, IReadOnlyList<Finding> Findings)
{
    private const string Adjustment = "Adjusted p is by Benjamini-Hochberg, over all rows of the same test.";

    /// <summary>A person's class is that of the mean N3 share of their nights, so that nobody is in two groups.</summary>
    public static Comparison BetweenSwsClasses(FeatureTable table)
    {
        var groups = table.Rows.Where(row => !double.IsNaN(row.N3Percent)).GroupBy(row => row.Subject)
            .GroupBy(
                person => Target.SwsClass(
                    person.DistinctBy(row => (row.Recording, row.N3Percent)).Average(row => row.N3Percent))!.Value,
                person => FeatureTable.Means([.. person], table.Columns.Length))
            .OrderBy(group => group.Key).Select(group => (Name: Target.Sws.Classes[group.Key], People: group.ToArray())).ToList();
        if (groups.Count < 2)
        {
            throw new MonitorException(
                "The people are not of two or more SWS classes. Give more nights, each with n3_percent or a hypnogram.");
        }

        IEnumerable<Finding> findings = table.Columns.SelectMany((feature, column) => TestClasses(feature, [.. groups
            .Select(group => (group.Name, Values: group.People.Select(person => person[column]).Where(double.IsFinite).ToArray()))
            .Where(group => group.Values.Length > 0)]));
        return new Comparison(
            "Between SWS classes, on each person's mean: "
                + $"{string.Join(", ", groups.Select(group => $"{group.People.Length} {group.Name}"))}. "
                + Adjustment,
            Adjust(findings));
    }

    /// <summary>Compares the stages that at least half of the people reach, in those who reach them all.</summary>
    public static Comparison AcrossStages(FeatureTable table)
    {
        var people = table.Rows.Where(row => Target.Stages.LabelOf(row) is not null).GroupBy(row => row.Subject)
            .Select(person => person.GroupBy(row => (int)row.Stage)
                .ToDictionary(rows => rows.Key, rows => FeatureTable.Means([.. rows], table.Columns.Length)))
            .ToList();
        int[] stages = [.. people.SelectMany(person => person.Keys).CountBy(stage => stage)
            .Where(stage => 2 * stage.Value >= people.Count).Select(stage => stage.Key).Order()];
        var complete = people.Where(person => stages.All(person.ContainsKey)).ToList();
        if (stages.Length < 2 || complete.Count < 2)
        {
            throw new MonitorException(
                "Fewer than two people share two or more stages. Give more recordings, each with a hypnogram.");
        }

        string[] names = [.. stages.Select(stage => Target.Stages.Classes[stage])];
        IEnumerable<Finding> findings = table.Columns.SelectMany((feature, column) => TestStages(feature, names, [.. complete
            .Select(person => Array.ConvertAll(stages, stage => person[stage][column]))
            .Where(values => values.All(double.IsFinite))]));
        return new Comparison(
            $"Across {string.Join(", ", names)}, on the stage means of the {complete.Count} of {people.Count} people who have "
                + $"them all. {Adjustment}",
            Adjust(findings));
    }

    private static IEnumerable<Finding> TestClasses(string feature, (string Name, double[] Values)[] groups)
    {
        double[][] values = [.. groups.Select(group => group.Values)];
        if (groups.Length > 1)
        {
            yield return new Finding(
                feature, "kruskal-wallis", [.. groups.Select(group => group.Name)], values, RankTests.KruskalWallis(values));
        }

        foreach ((int index, (string name, double[] first)) in groups.Index())
        {
            foreach ((string other, double[] second) in groups.Skip(index + 1))
            {
                yield return new Finding(
                    feature, "mann-whitney", [name, other], [first, second], RankTests.MannWhitney(first, second));
            }
        }
    }

    private static Finding[] TestStages(string feature, string[] stages, double[][] people)
    {
        double[][] values = [.. stages.Select((_, stage) => Array.ConvertAll(people, person => person[stage]))];
        return people.Length < 2
            ? []
            : [new(feature, "rm-anova", stages, values, RepeatedMeasures.Anova(people)),
                new(feature, "friedman", stages, values, RankTests.Friedman(people))];
    }

    private static Finding[] Adjust(IEnumerable<Finding> findings) =>
    [
        .. findings.GroupBy(finding => finding.Test).SelectMany(family => family.Zip(
            BenjaminiHochberg.Adjust([.. family.Select(finding => finding.Result.P)]),
            (finding, p) => finding with { AdjustedP = p })),
    ];
}
