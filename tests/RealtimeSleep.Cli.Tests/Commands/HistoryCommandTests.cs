using System.Text.Json;
using RealtimeSleep.Cli.PastNights;

namespace RealtimeSleep.Cli.Tests.Commands;

public sealed class HistoryCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Data => _folder.File("data");

    public void Dispose() => _folder.Dispose();

    /// <summary>Five hours of sleep, one label to a line.</summary>
    internal static string Scored(int n3Percent) =>
        string.Join('\n', Enumerable.Range(0, 600).Select(epoch => epoch < 6 * n3Percent ? "N3" : "N2").Prepend("W"));

    [Fact]
    public async Task With_no_history_it_says_so_and_creates_nothing()
    {
        Cli listed = await History();

        Assert.Equal((0, ""), (listed.ExitCode, listed.Output));
        Assert.Contains("There are no nights", listed.Errors);
        Assert.Equal("[]", (await History("--json")).Output.Trim());
        Assert.False(Path.Exists(Data));
    }

    [Fact]
    public async Task Imported_nights_are_listed_by_date_for_everyone_or_one_participant()
    {
        await Import(20, "--date", "2024-03-02 22:45");
        await Import(10, "--date", "2024-03-01", "--participant", "ada");

        Assert.Equal(
            [
                "Night  Participant  Start             Sleep       N3      Risk  Alerts  From    Used",
                "2      ada          2024-03-01 23:00  5 h 00 min  10.0 %  -     -       10.txt  yes",
                "1      me           2024-03-02 22:45  5 h 00 min  20.0 %  -     -       20.txt  yes",
            ],
            (await History()).Lines);
        Assert.Equal([2], await Ids("--participant", "ada"));
    }

    [Theory]
    [InlineData("hypnogram-sleep-edf.edf", "1989-04-24T16:13:00")]
    [InlineData("hypnogram-bids-events.tsv", null)]
    public async Task Real_hypnograms_are_imported_with_their_own_date_if_they_have_one(string name, string? start)
    {
        Cli imported = await History("import", Prerequisites.Shared($"data/formats/{name}"), "--json");

        JsonElement night = JsonElement.Parse(imported.Output)[0];
        Assert.Equal(start, night.GetProperty("start").GetString()?[..19]);
        Assert.Equal(start is null, imported.Errors.Contains("has no date", StringComparison.Ordinal));
        Assert.Contains("N2", night.GetProperty("hypnogram").EnumerateArray().Select(stage => stage.GetString()));
    }

    [Fact]
    public async Task One_bad_file_leaves_the_history_as_it_was()
    {
        Cli imported =
            await History("import", _folder.Write("good.txt", Scored(10)), _folder.Write("bad.txt", "W\nN2\nasleep?\nN2"));

        Assert.Equal(1, imported.ExitCode);
        Assert.Contains("bad.txt, line 3", imported.Errors);
        Assert.Empty(await Ids());
    }

    [Fact]
    public async Task An_export_is_csv_unless_its_name_or_a_flag_says_json()
    {
        await Import(20);
        await Import(10);

        Assert.StartsWith("2,me,,import,10.txt,true", Assert.Single((await History("export", "2")).Lines[1..]));
        Assert.Equal("", (await History("export", "-o", _folder.File("nights.JSON"))).Output);
        Assert.Equal((await History("export", "--format", "json")).Output, File.ReadAllText(_folder.File("nights.JSON")));
    }

    [Fact]
    public async Task A_night_or_a_participant_is_deleted_and_nothing_else()
    {
        await Import(10);
        await Import(11);
        await Import(12, "--participant", "ada");
        await Import(13, "--participant", "ada");

        Assert.Contains("no night 9", (await History("delete", "1", "9")).Errors);
        Assert.Contains("no night 1 of ada", (await History("delete", "1", "--participant", "ada")).Errors);
        await History("delete", "2");
        Assert.Equal([1, 3, 4], await Ids());
        Assert.Contains("Erased 2 nights", (await History("delete", "--participant", "ada", "--all")).Errors);
        Assert.Equal([1], await Ids());
    }

    [Theory]
    [InlineData("Say what to erase", "delete")]
    [InlineData("Say what to erase", "delete", "--all")]
    [InlineData("Say what to erase", "delete", "--all", "--set", "person.id=me")]
    [InlineData("Say what to erase", "delete", "--participant", "me")]
    [InlineData("Say what to erase", "delete", "1", "--all", "--participant", "me")]
    [InlineData("not a night's number", "delete", "yesterday")]
    [InlineData("'purge' not recognized", "purge")]
    [InlineData("'--force' is not a flag", "delete", "1", "--force")]
    [InlineData("--date belongs to 'history import'", "delete", "1", "--date", "2024-03-02")]
    [InlineData("--date is '03/02/2024'", "import", "a.txt", "--date", "03/02/2024")]
    [InlineData("one or more hypnogram files", "import")]
    [InlineData("contradict", "export", "--json", "--format", "csv")]
    public async Task Bad_usage_is_explained_and_loses_nothing(string explanation, params string[] args)
    {
        await Import(10);
        Cli refused = await History(args);

        Assert.Contains(explanation, refused.Errors);
        Assert.Equal(2, refused.ExitCode);
        Assert.Equal([1], await Ids());
    }

    [Fact]
    public async Task An_export_never_replaces_the_history()
    {
        await Import(10);

        Assert.Contains("would replace", (await History("export", "-o", Path.Combine(Data, "history.db"))).Errors);
        Assert.Equal([1], await Ids());
    }

    [Fact]
    public async Task The_bedside_page_gets_only_its_own_participants_reports_newest_first()
    {
        var reports = new StoredReports(Data, "me");
        Assert.Empty(reports.List());
        await Import(10, "--date", "2024-03-01");
        await Import(20, "--date", "2024-03-02");
        await Import(30, "--participant", "ada");

        Assert.Equal(
            ["Night of Saturday 2 March 2024", "Night of Friday 1 March 2024"], reports.List().Select(report => report.Title));
        Assert.Contains("class=\"dark\"", reports.Render(1));
        Assert.Null(reports.Render(3));
    }

    private Task<Cli> History(params string[] args) => Cli.Run(["history", .. args, "--data-dir", Data]);

    private async Task Import(int n3Percent, params string[] args) =>
        Assert.Equal(0, (await History(["import", _folder.Write($"{n3Percent}.txt", Scored(n3Percent)), .. args])).ExitCode);

    private async Task<List<int>> Ids(params string[] args) =>
    [
        .. JsonElement.Parse((await History(["--json", .. args])).Output).EnumerateArray()
            .Select(night => night.GetProperty("id").GetInt32()),
    ];
}
