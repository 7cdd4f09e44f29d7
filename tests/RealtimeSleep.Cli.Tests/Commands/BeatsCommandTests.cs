using System.Globalization;

namespace RealtimeSleep.Cli.Tests.Commands;

public sealed class BeatsCommandTests : IDisposable
{
    private const double RateHz = 200;
    private const double PulseDelaySeconds = 0.2;

    private static readonly double[] Truth = SyntheticHeart.BeatTimes(40);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_ECG_is_preferred_and_read_from_its_first_beat_to_its_last()
    {
        Cli run = await Cli.Run("beats", Write("PPG,ECG", keep: time => time < Truth[^1] + 0.1));

        AssertTimes(Truth, run);
        Assert.Contains("ECG from ECG", run.Errors);
    }

    [Fact]
    public async Task Beats_after_a_gap_keep_their_times()
    {
        Cli run = await Cli.Run("beats", Write("PPG,ECG", keep: time => time is < 10 or >= 20.2));

        AssertTimes([.. Truth.Where(time => time is < 10 or >= 20.2)], run);
    }

    [Fact]
    public async Task A_named_PPG_gives_its_pulses()
    {
        Cli run = await Cli.Run("beats", Write("PPG,ECG"), "--channel", "ppg");

        Assert.Equal(Truth.TakeLast(35), Times(run).TakeLast(35), (a, b) => Math.Abs(b - a - PulseDelaySeconds) < 0.03);
    }

    [Fact]
    public async Task A_real_Muses_lost_packets_are_not_taken_for_beats()
    {
        double[] times = Times(await Cli.Run("beats", Prerequisites.Shared("data/formats/muse-ppg.xdf")));

        // Its pulse beats every 0.75 s, and its packets are lost more often than that.
        Assert.InRange(times.Length, 2, 12);
        Assert.All(times.Zip(times.Skip(1), (first, second) => second - first), interval => Assert.True(interval > 0.65));
    }

    [Fact]
    public async Task A_named_channel_of_unknown_kind_is_read_as_ECG() =>
        AssertTimes(Truth, await Cli.Run("beats", Write("finger,chest"), "--channel", "chest"));

    [Fact]
    public async Task A_duration_ends_the_list_and_JSON_gives_one_object_a_line()
    {
        Cli run = await Cli.Run("beats", Write("PPG,ECG"), "--duration", "10", "--json");

        double[] times = [.. run.Events("beat").Select(beat => beat.GetProperty("t").GetDouble())];
        Assert.Equal(Truth.Where(time => time < 10), times, (a, b) => Math.Abs(a - b) < 0.004);
    }

    [Fact]
    public async Task A_flat_channel_gives_the_header_and_says_why()
    {
        Cli run = await Cli.Run("beats", Write("PPG,ECG", gain: 0));

        AssertTimes([], run);
        Assert.Contains("flat or noise", run.Errors);
    }

    [Theory]
    [InlineData]
    [InlineData("--channel", "V5")]
    public async Task Without_a_heart_channel_the_channels_are_listed(params string[] flags)
    {
        Cli run = await Cli.Run(["beats", Write("finger,chest"), .. flags]);

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains("finger, chest", run.Errors);
    }

    private static double[] Times(Cli run) =>
        [.. run.Lines.Skip(1).Select(line => double.Parse(line, CultureInfo.InvariantCulture))];

    private static void AssertTimes(double[] expected, Cli run)
    {
        Assert.Equal((0, "time"), (run.ExitCode, run.Lines[0]));
        Assert.Equal(expected, Times(run), (a, b) => Math.Abs(a - b) < 0.004);
    }

    private string Write(string labels, Func<double, bool> keep = null, double gain = 1)
    {
        double[] ppg = SyntheticHeart.Ppg([.. Truth.Select(time => time + PulseDelaySeconds)], RateHz, 40);
        double[] ecg = SyntheticHeart.Ecg(Truth, RateHz, 40);
        IEnumerable<string> rows = Enumerable.Range(0, ecg.Length).Where(i => keep?.Invoke(i / RateHz) ?? true)
            .Select(i => FormattableString.Invariant($"{1000 + (i / RateHz):F3},{gain * ppg[i]:F4},{gain * ecg[i]:F4}"));
        return _folder.Write("heart.csv", string.Join('\n', rows.Prepend($"time,{labels}")));
    }
}
