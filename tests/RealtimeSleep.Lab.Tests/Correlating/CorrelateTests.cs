using RealtimeSleep.Lab.Correlating;
using static RealtimeSleep.Lab.Tests.Fingerprints.ScanFixture;

namespace RealtimeSleep.Lab.Tests.Correlating;

public sealed class CorrelateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The fixture and the expected values are those of tests/peers/eeg_fmri_reference.py.
    [Fact]
    public void Spearman_with_ties_is_SciPys_and_skips_a_person_without_both_values()
    {
        double[] first = [.. Enumerable.Range(0, 12).Select(person => Math.Round(3 * Math.Sin(person * person)))];
        var found =
            RankCorrelation.Of([.. first, 9], [.. first.Select((value, person) => value + 3 * Math.Cos(person)), double.NaN]);
        Assert.Equal(12, found.People);
        Assert.Equal(0.658467237, found.Rho, 1e-9);
        Assert.Equal(0.019899135, found.P, 1e-9);
    }

    [Fact]
    public void Few_people_or_a_constant_prove_nothing()
    {
        Assert.Equal(1 / 3.0, RankCorrelation.Of([1, 2, 3], [4, 5, 6]).P, 1e-12);
        Assert.Equal(double.NaN, RankCorrelation.Of([1, 2, 3, 4], [7, 7, 7, 7]).Rho);
    }

    // Single linkage would join 4.5 to the chain from 1.9 to 3.1; by average linkage it belongs with 6.4.
    [Fact]
    public void Clustering_is_by_average_linkage() =>
        Assert.Equal([0, 3, 4, 1, 2], Clustering.Order(new[] { 1.9, 6.4, 4.5, 2.4, 3.1 }.Select(value => new[] { value })));

    [Fact]
    public async Task Tables_are_paired_by_subject_averaged_and_corrected()
    {
        IEnumerable<int> people = Enumerable.Range(1, 8);
        string eeg = _folder.Write("eeg.csv", "subject,stage,F3:dfa,F3:hurst\n"
            + string.Concat(
                people.Select(p => $"s{p},N2,{p + 20 * (p % 2)},1\ns{p},N2,{p - 20 * (p % 2)},1\ns{p},W,{-99 * p},1\n")));
        string bold = _folder.Write("bold.csv", "subject,stage,bold:=PCC:dfa,bold:<Hip>:dfa\n"
            + string.Concat(people.Reverse().Select(p => $"s{p},N2,{p * p},{p * 5 % 9}\n")) + "s9,N2,0,0\n");

        var run = await Run("correlate", eeg, bold, "--stages", "n2", "--html", _folder.File("map.html"));

        string[][] rows = [.. run.Output.TrimEnd().Split('\n').Select(line => line.Split(','))];
        Assert.Equal(3, rows.Length);
        Assert.Equal(["dfa", "F3", "'=PCC", "8", "1"], rows[1][..5]);
        Assert.Equal(2 * double.Parse(rows[1][5], null), double.Parse(rows[1][6], null), 1e-10);
        Assert.Contains("s9", run.Errors);
        Assert.Contains("1 of 2 pairs starred", File.ReadAllText(_folder.File("map.html")));
        Assert.DoesNotContain("<Hip>", File.ReadAllText(_folder.File("map.html")));
    }

    [Theory]
    [InlineData("subject,F3:dfa\na,1\n", "both EEG and BOLD")]
    [InlineData("F3:dfa,bold:A:dfa\n1,2\n3,4\n", "without a subject")]
    [InlineData("subject,F3:dfa,bold:A:dfa\na,1,2\nb,3,4\n", "3 are needed")]
    public async Task A_table_that_cannot_be_used_is_refused(string table, string cause)
    {
        var run = await Run("correlate", _folder.Write("table.csv", table));
        Assert.Contains(cause, run.Errors);
        Assert.Equal(1, run.Code);
    }
}
