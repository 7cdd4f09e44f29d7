using System.Text;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Staging;

namespace RealtimeSleep.Monitoring.Tests.Staging;

public sealed class EpochsTableTests : IDisposable
{
    private const string Values = "13.1,3.8,11.7,3.5,11.2,4.1,10.5,4.9,10.1,5.7,9.5,6.4,0.7,0.09,0.03,0.02,0.01,2.5,11.5";

    private static readonly string Header = string.Join(',', StagingTable.Columns);
    private static readonly string Clean = $"stage,{Header}\nW,{Values}\nN2,{Values.Replace("13.1", "14.2")}\n";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> SavedOtherwise =>
    [
        Clean.Replace(',', ';').Replace('.', ','),
        Clean.Replace(',', '\t').ReplaceLineEndings("\r\n"),
        Clean.ToUpperInvariant().ReplaceLineEndings("\r"),
        $"Night 1, with rel_delta\n\n{Clean.Replace("\n", "\n,,,\n\n")}",
        $"\"{Clean.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"").Replace('.', ',')}\"",
        string.Join('\n', Clean.Split('\n').Select(line => string.Join(',', line.Split(',').Skip(1).Reverse()))),
    ];

    [Theory]
    [MemberData(nameof(SavedOtherwise))]
    public void A_table_saved_another_way_gives_the_same_rows(string text)
    {
        File.WriteAllText(_folder.File("other.txt"), text, Encoding.Unicode);

        Assert.True(EpochsTable.Matches(_folder.File("other.txt")));
        Assert.Equal([13.1, 14.2], Read(Clean).Select(epoch => epoch.Rows[0][0]));
        Assert.Equal(
            Read(Clean).Select(epoch => epoch.Rows), EpochsTable.Read(_folder.File("other.txt")).Select(epoch => epoch.Rows));
    }

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("n/a")]
    [InlineData("1e300")]
    public void A_missing_or_impossible_value_loses_only_its_epoch(string value) =>
        Assert.Equal([0, 1], Read(Clean.Replace("13.1", value)).Select(epoch => epoch.Rows.Count));

    [Theory]
    [InlineData("rel_beta", "beta", "rel_beta")]
    [InlineData("stage", "edge95", "two columns")]
    [InlineData("14.2", "high", "line 3")]
    public void A_fault_is_named(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<RecordingException>(() => Read(Clean.Replace(good, bad))).Message);

    [Fact]
    public void A_table_of_samples_is_not_taken_for_one_of_epochs() =>
        Assert.False(EpochsTable.Matches(_folder.Write("samples.csv", "time,F3,F4\n0,1,2\n")));

    [Fact]
    public void A_mutated_table_is_refused_or_staged_with_finite_probabilities()
    {
        var random = new Random(7);
        int staged = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            char[] text = Clean.ToCharArray();
            text[random.Next(Header.Length, text.Length)] = "09e-.,;\"\n\0"[random.Next(10)];
            List<StagingEpoch> epochs = [];
            Assert.True(Record.Exception(() => epochs = Read(new string(text))) is null or RecordingException);
            staged += epochs.Count;
            Assert.All(epochs.StagedLive(), stage => Assert.InRange(stage.Probabilities?.Wake ?? 0, 0, 1));
        }

        Assert.InRange(staged, 100, 599);
    }

    public void Dispose() => _folder.Dispose();

    private List<StagingEpoch> Read(string text) => EpochsTable.Read(_folder.Write("epochs.csv", text));
}
