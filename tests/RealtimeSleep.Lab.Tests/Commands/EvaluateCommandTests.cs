using System.Text.Json.Nodes;

namespace RealtimeSleep.Lab.Tests.Commands;

public sealed class EvaluateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _table;

    public EvaluateCommandTests() => _table = _folder.Write("table.csv", "subject,n3_percent,x,y\n" + string.Concat(
        Blobs.Training.Rows.Zip(Blobs.Training.Labels).Take(120).Select((row, index) =>
            $"p{row.Second}-{index / 30},{5 + (10 * row.Second)},{row.First[0]},{row.First[1]}\n")));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Json_has_both_splits_with_and_without_resampling_and_a_seed_repeats_it()
    {
        string[] arguments =
            ["evaluate", "sws", _table, "--json", "--classifier", "knn,linear-svm", "--html", _folder.File("report.html")];

        var run = LabRun.Of(arguments);

        Assert.Equal(
            8, run.Json().DistinctBy(row => ((string)row["classifier"], (bool)row["resampled"], (string)row["split"])).Count());
        Assert.All(run.Json(), row =>
        {
            JsonNode interval = row["intervals"]["balancedAccuracy"];
            Assert.InRange((double)row["balancedAccuracy"], Math.Max(0.5, (double)interval[0]), (double)interval[1]);
            Assert.Equal([60, 40, 20], row["confusion"].AsArray().Select(counts => counts.AsArray().Sum(count => (int)count)));
        });
        Assert.Contains("segment (optimistic)", File.ReadAllText(_folder.File("report.html")));
        Assert.Equal(run.Output, LabRun.Of(arguments).Output);
        Assert.NotEqual(run.Output, LabRun.Of([.. arguments, "--seed", "2"]).Output);
    }

    [Theory]
    [InlineData("sws --classifier tree", 2, "Choose from knn, forest")]
    [InlineData("sws --set alpha", 2, "--set cannot be 'alpha'")]
    [InlineData("sws --pca 99", 2, "Give a number from 0.01 to 1")]
    [InlineData("sws --folds 2.5", 2, "whole number")]
    [InlineData("naps", 2, "Choose from sws, stages")]
    [InlineData("stages", 1, "it has no stages")]
    [InlineData("sws --use bold", 1, "none of the features")]
    [InlineData("sws --html nowhere/report.html", 1, "does not exist")]
    public void A_wrong_request_is_explained(string words, int exitCode, string expected)
    {
        string[] parts = words.Split(' ');

        var run = LabRun.Of(["evaluate", parts[0], _table, .. parts[1..]]);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, run.Errors);
    }

    [Fact]
    public void Classes_are_compared_on_one_mean_for_each_person()
    {
        JsonArray rows = LabRun.Of("compare", _table, "--json").Json();

        JsonNode lowAgainstHigh =
            rows.Single(row => (string)row["feature"] == "x" && row["groups"].ToJsonString() == "[\"low\",\"high\"]");
        Assert.Equal(8, rows.Count);
        Assert.Equal("[4,4]", lowAgainstHigh["people"].ToJsonString());
        Assert.Equal(2.0 / 70, (double)lowAgainstHigh["p"], 1e-12);
        Assert.True((double)lowAgainstHigh["adjustedP"] > (double)lowAgainstHigh["p"]);
    }

    [Fact]
    public void Stages_are_compared_within_the_people_who_reach_them()
    {
        string table = _folder.Write(
            "stages.csv", "subject,stage,x\na,W,1\na,W,3\na,N2,4\na,R,0\nb,W,10\nb,N2,11\nc,W,20\nc,N2,23\nd,W,5\n");

        var run = LabRun.Of("compare", table, "--json", "--html", _folder.File("report.html"));

        Assert.Contains("Across W, N2, on the stage means of the 3 of 4 people", run.Errors);
        Assert.Equal([("rm-anova", 12), ("friedman", 3)],
            run.Json().Select(row => ((string)row["test"], Math.Round((double)row["statistic"], 9))));
    }

    [Fact]
    public void On_real_people_the_segment_split_flatters()
    {
        JsonArray rows = LabRun.Of(
            "evaluate", "sws", Prerequisites.Shared("data/ucddb/index.csv"), "--json", "--classifier", "gaussian-svm").Json();

        Assert.All(rows, row => Assert.Equal((string)row["split"] == "segment", (double)row["balancedAccuracy"] > 0.5));
    }
}
