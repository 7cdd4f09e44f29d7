using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Tests.Commands;

public class StagingRowsCommandTests
{
    [Fact]
    public async Task The_rows_of_the_named_channel_read_back_as_an_epochs_table()
    {
        using var folder = new TempFolder();
        // F4 is alpha for one epoch and then flat; F3 is theta throughout.
        IEnumerable<string> samples = Enumerable.Range(0, 6000).Select(i => FormattableString.Invariant(
            $"{i / 100.0},{30 * Math.Sin(0.37 * i):F3},{(i < 3000 ? 30 * Math.Sin(0.64 * i) : 0):F3}"));
        string recording = folder.Write("eeg.csv", $"time,F3,F4\n{string.Join('\n', samples)}\n");
        using StringWriter output = new(), errors = new();

        int exitCode = await Program.Tool.RunAsync(
            ["staging-rows", recording, recording, "--left", "F4"], new Terminal(output, errors));

        List<StagingEpoch> epochs = EpochsTable.Read(folder.Write("rows.csv", output.ToString()));
        const int RelativeAlpha = 14;
        Assert.Equal(0, exitCode);
        Assert.Equal([1, 0, 1, 0], epochs.Select(epoch => epoch.Rows.Count));
        Assert.InRange(epochs[0].Rows[0][RelativeAlpha], 0.95, 1);
        Assert.Equal(["1,1", "1,2", "2,1", "2,2"], output.ToString().Trim().Split('\n')[1..].Select(line => line[..3]));
    }
}
