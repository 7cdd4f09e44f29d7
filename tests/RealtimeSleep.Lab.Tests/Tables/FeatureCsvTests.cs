using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Tests.Tables;

public sealed class FeatureCsvTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("002"), InlineData("=1+1"), InlineData("#7"), InlineData("Zoë, \"Z\"; B")]
    public void A_table_comes_back_as_written_and_no_name_is_a_formula(string name)
    {
        var row = new FeatureRow(name, name, 30, SleepStage.Rem, double.NaN, [-1.5e-7, double.NaN]);
        using var text = new StringWriter();
        FeatureCsv.Write(new FeatureTable([$"{name}:dfa", "b"], [row, row with { Values = [1, 2] }]), text);

        FeatureTable read = FeatureCsv.Read(_folder.Write("table.csv", text.ToString()));

        Assert.DoesNotMatch("(^|[,\n])\"?=", text.ToString());
        Assert.Equal([$"{name}:dfa", "b"], read.Columns);
        Assert.Equal(row, read.Rows[0] with { Values = row.Values });
        Assert.Equal(row.Values, read.Rows[0].Values);
    }

    [Fact]
    public void A_spreadsheet_table_is_read_without_its_descriptions()
    {
        List<string> notices = [];
        string path =
            _folder.Write("table.csv",
                "My study\n\nSubject;Age;Notes;N3 %;Power\na;31;fine;12,5 %;0,25\nb;40;late;20;1,5\nTotal;71;;32;2\n");

        FeatureTable table = FeatureCsv.Read(path, notices.Add);

        Assert.Equal(["Power"], table.Columns);
        Assert.Equal([(12.5, 0.25), (20, 1.5)], table.Rows.Select(row => (row.N3Percent, row.Values[0])));
        Assert.Collection(notices, notice => Assert.Contains("line 6", notice), notice => Assert.Contains("Notes", notice));
    }

    [Theory]
    [InlineData("subject,stage,x\na,W,1.5\nb,W,1.5o\n", "line 3")]
    [InlineData("subject,stage,x\na,W,oops\nb,W,1.5\n", "line 2")]
    [InlineData("subject,stage,x\na,4,1.5\n", "is not a sleep stage")]
    [InlineData("subject,n3_percent,x\na,140,1.5\n", "is not a percentage")]
    public void A_bad_cell_is_named(string text, string expected) =>
        Assert.Contains(
            expected, Assert.Throws<RecordingException>(() => FeatureCsv.Read(_folder.Write("table.csv", text))).Message);
}
