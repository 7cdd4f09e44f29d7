using RealtimeSleep.Signals.Staging;
using static RealtimeSleep.Signals.Tests.KernelFixtures;

namespace RealtimeSleep.Signals.Tests.Staging;

public class StagingTableTests
{
    [Fact]
    public void Rows_match_PyWavelets_and_SciPy()
    {
        var epochs = Reference("epochs");
        Assert.NotEmpty(epochs);
        foreach (var epoch in epochs)
        {
            double[] row = StagingTable.Row(epoch.Numbers("microvolts"));
            foreach ((int column, string name) in StagingTable.Columns.Index())
                AssertRelative(epoch.GetProperty("tableRow").Number(name), row[column], 1e-6);
        }
    }

    [Theory]
    [InlineData(1, "a5", "delta")]
    [InlineData(5, "d4", "theta")]
    [InlineData(10, "d3", "alpha")]
    [InlineData(18, "d2", "beta")]
    [InlineData(38, "d1", "gamma")]
    public void A_tone_lands_in_its_own_bands_and_keeps_its_power(double hz, string level, string band)
    {
        var density = new double[99];
        var row = StagingTable.Columns.Zip(StagingTable.Row(Tone(hz, 100, 3000, amplitude: 20), density)).ToDictionary();

        Assert.Equal($"{level}_log_energy", row.Where(value => value.Key.Contains("energy")).MaxBy(value => value.Value).Key);
        Assert.InRange(row[$"rel_{band}"], 0.97, 1);
        Assert.Equal(hz + 0.5, row["edge95"]);
        Assert.Equal(hz, 0.5 * (1 + Array.IndexOf(density, density.Max())));
        AssertRelative(20 * 20 / 2, density.Sum() * 0.5, 0.05);
    }

    [Fact]
    public void A_gain_shifts_the_log_energies_and_leaves_the_shares()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            double[] samples = [.. RunningSum(Noise(3000, seed)).Select(value => 10 * value)];
            double[] row = StagingTable.Row(samples), louder = StagingTable.Row([.. samples.Select(value => 3 * value)]);
            for (int column = 0; column < 17; column++)
                Assert.Equal(row[column] + (column < 12 && column % 2 == 0 ? Math.Log(9) : 0), louder[column], 1e-3);
        }
    }

    [Fact]
    public void Silence_gives_zeros() => Assert.All(StagingTable.Row(new double[3000]), value => Assert.Equal(0, value));

    [Fact]
    public void Another_length_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => StagingTable.Row(new double[3750]));
}
