using System.Text.Json;
using nietras.SeparatedValues;
using RealtimeSleep.History.Exporting;
using RealtimeSleep.History.Storing;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Recordings;
using static RealtimeSleep.History.Tests.Bedroom;

namespace RealtimeSleep.History.Tests.Exporting;

public sealed class ExportTests : IDisposable
{
    private readonly Bedroom _room = new();

    public void Dispose() => _room.Dispose();

    [Fact]
    public async Task Csv_has_a_row_for_each_night_and_leaves_the_unknown_empty()
    {
        _room.Import(Repeat(SleepStage.Wake, 10), Bedtime.AddDays(-1));
        await _room.Monitor(Sleep(4, 12.5));

        string[] columns =
            ["start", "used", "unusedBecause", "totalSleepMinutes", "n3Percent", "forecastLow", "alerts", "evening.stress"];
        string[][] expected =
        [
            ["2026-03-01T22:00:00+00:00", "false", "shortSleep", "0", "", "", "", ""],
            ["2026-03-02T22:00:00+00:00", "true", "", "240", "12.5", "0.5", "1", "600"],
        ];
        Assert.Equal(expected, ReadCsv(columns));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("\t-2", "' -2")]
    [InlineData("a;+3", "a;'+3")]
    [InlineData("O'Neil, \"Zoë\"\n", "O'Neil, \"Zoë\" ")]
    public void Text_in_csv_stays_text_in_a_spreadsheet(string participant, string cell)
    {
        _room.Import(Sleep(1, 10), participant: participant);

        Assert.Equal([cell, "60"], Assert.Single(ReadCsv(["participant", "totalSleepMinutes"])));
    }

    [Fact]
    public async Task Json_holds_each_night_with_its_time_series()
    {
        _room.Import(Sleep(5, 10));
        await _room.Monitor(Sleep(0.1, 50));

        JsonElement nights = ReadJson();
        Assert.Equal(JsonValueKind.Null, nights[0].GetProperty("start").ValueKind);
        Assert.Equal(10, nights[0].GetProperty("statistics").GetProperty("n3Percent").GetDouble());
        Assert.Equal("N3", nights[1].GetProperty("hypnogram")[20].GetString());
        Assert.Equal("calm", nights[1].GetProperty("alerts")[1].GetProperty("reason").GetString());
        Assert.Equal(62, nights[1].GetProperty("heart")[0].GetProperty("heartRateBpm").GetDouble());
        Assert.Equal(0.5, nights[1].GetProperty("forecast").GetProperty("low").GetDouble());
    }

    [Fact]
    public void No_nights_are_an_empty_array() => Assert.Equal(0, ReadJson().GetArrayLength());

    [Fact]
    public void A_file_is_replaced_whole_or_not_at_all_and_is_for_its_owner_only()
    {
        string path = _room.Folder.Write("nights.csv", "old");
        var error = Assert.Throws<MonitorException>(() => PrivateFile.Write(path, _ => throw new IOException("No space left.")));
        Assert.Contains("No space left", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_room.Folder.Path))));

        PrivateFile.Write(path, output => output.Write("new"));
        Assert.Equal("new", File.ReadAllText(path));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
    }

    private List<string[]> ReadCsv(string[] columns)
    {
        using var text = new StringWriter();
        NightsCsv.Write(_room.Store.List(null), text);
        using SepReader reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(text.ToString());
        return [.. reader.Enumerate(row => row[columns].ToStringsArray())];
    }

    private JsonElement ReadJson()
    {
        using var text = new StringWriter();
        NightsJson.Write(_room.Store.List(null).Select(_room.Store.Load), text);
        return JsonElement.Parse(text.ToString());
    }
}
