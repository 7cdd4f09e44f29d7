using RealtimeSleep.Lsl;
using RealtimeSleep.Monitoring.Events;
using static RealtimeSleep.Monitoring.Tests.Sources.Live.Wearer;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

/// <summary>Each known EEG program, through an outlet with its habits, with no option given.</summary>
public sealed class HeadsetTests : IDisposable
{
    private readonly Bedroom _room = new();

    public void Dispose() => _room.Dispose();

    [Fact]
    public async Task Muse_lsl_stamps_Unix_time_and_sends_its_pulse_under_the_same_name()
    {
        Sender eeg = Muse("Muse", "Muse00:55", t => [Elsewhere(t), Left(t), Right(t), Elsewhere(t), 1000], "Right AUX");
        Sender ppg = Pulse(Stream("Muse", "PPG", 64, "mmHg", "PPG1", "PPG2", "PPG3"), t => [500, Ppg(t), 7]);
        await Run(eeg, ppg);
        _room.AssertEeg("AF7", "AF8");
        _room.AssertHeart(HeartSource.Ppg);
        Assert.Contains("(Muse, 256 Hz)", await _room.Told("left AF7"));
    }

    [Fact]
    public async Task A_Muse_Athena_sends_optics_instead()
    {
        Sender eeg = Muse("Muse", "Muse00:55", t => [Elsewhere(t), Left(t), Right(t), Elsewhere(t)]);
        string[] labels = [.. Enumerable.Range(0, 16).Select(n => $"OPTICS{n}")];
        await Run(eeg, Pulse(Stream("Muse", "OPTICS", 64, "a.u.", labels), t => [.. labels.Select(_ => Ppg(t) / 32768)]));
        _room.AssertEeg("AF7", "AF8");
        _room.AssertHeart(HeartSource.Ppg);
    }

    [Fact]
    public async Task BlueMuse_appends_timestamps_and_sends_lost_packets_as_NaN()
    {
        static double Lossy(double t, double value) => (int)(t * 256 / 12) % 50 == 49 ? double.NaN : value;
        Sender eeg = Muse(
            "MuseS-1A2B (00:55:da:b0:1a:2b) EEG", "LSLBridge",
                t => [Elsewhere(t), Lossy(t, Left(t)), Right(t), Elsewhere(t), 1.8e9 + t],
            "Secondary Timestamp");
        StreamInfo ppg =
            Stream("MuseS-1A2B (00:55:da:b0:1a:2b) PPG", "PPG", 64, "mmHg", "PPG1", "PPG2", "PPG3", "Secondary Timestamp");
        await Run(eeg, Pulse(ppg, t => [500, Ppg(t), 7, 1.8e9 + t]));
        _room.AssertEeg("AF7", "AF8");
        _room.AssertHeart(HeartSource.Ppg);
    }

    [Theory]
    [InlineData(8, 250)]
    [InlineData(16, 125)]
    [InlineData(4, 200)]
    public async Task The_OpenBCI_GUI_describes_nothing_and_calls_its_spectra_EEG(int channels, double rateHz)
    {
        Sender Gui(string name, int width, Func<double, double[]> sample) =>
            new(new StreamInfo(name, "EEG", width, rateHz) { SourceId = "openbcigui" },
                sample)
            { Stamping = Stamping.BackDated, Burst = 25 };
        Sender spectrum = _room.Add(Gui("obci_eeg1", 125, _ => new double[125]));
        Sender bands = _room.Add(Gui("obci_eeg3", 5, _ => new double[5]));
        await Run(
            Gui("obci_eeg2", channels, t => [Left(t) - 18_300, Right(t) + 4000, .. Enumerable.Repeat(-187_500.0, channels - 2)]));
        _room.AssertEeg("1", "2");
        Assert.Equal((0, 0), (spectrum.Outlet.ConsumerCount, bands.Outlet.ConsumerCount));
        Assert.Contains("--left and --right", await _room.Told("names no electrodes"));
    }

    [Fact]
    public async Task OpenBCI_LSL_stamps_each_sample_on_arrival_and_has_an_aux_stream()
    {
        StreamInfo info = Stream("openbci_eeg", "EEG", 250, "microvolts", "Fp1", "Fp2", "C3", "C4", "T5", "T6", "O1", "O2");
        Sender aux = _room.Add(new Sender(Stream("openbci_aux", "AUX", 250, "", "X", "Y", "Z"), _ => [0, 0, 1]));
        await Run(new Sender(
            info, t => [Left(t), Right(t), .. Enumerable.Repeat(Elsewhere(t), 6)])
        { Stamping = Stamping.AtPush, Burst = 1 });
        _room.AssertEeg("Fp1", "Fp2");
        Assert.Equal(0, aux.Outlet.ConsumerCount);
    }

    [Fact]
    public async Task OpenSignals_has_a_MAC_address_for_a_type_and_a_counter_first()
    {
        var info = new StreamInfo("OpenSignals", "20:16:07:18:EC:A1", 4, 1000)
        {
            Channels = [new("nSeq"), new("EEG", "uV"), new("EEG", "uV"), new("ECG", "mV")],
        };
        await Run(new Sender(info, t => [Math.Round(t * 1000) % 16, Left(t), Right(t), Ecg(t) / 1000]) { Burst = 150 });
        _room.AssertEeg("EEG", "EEG");
        _room.AssertHeart(HeartSource.Ecg);
    }

    [Fact]
    public async Task Bitalino_lsl_counts_Unix_time_and_carries_the_users_label()
    {
        await Run(new Sender(Stream("BITalino", "EEG", 1000, "microvolts", "Fp1-Fp2"), t => [512 + Left(t)])
        {
            Stamping = Stamping.Counted,
            ClockError = _ => Sender.Unix,
            Burst = 100,
        });
        _room.AssertEeg("Fp1-Fp2", null);
    }

    [Fact]
    public async Task A_Neurosity_Crown_is_known_by_its_montage()
    {
        StreamInfo info = Stream("Crown-A1B", "EEG", 256, "", "CP3", "C3", "F5", "PO3", "PO4", "F6", "C4", "CP4");
        await Run(new Sender(
            info, t => [Elsewhere(t), Elsewhere(t), Left(t), Elsewhere(t), Elsewhere(t), Right(t), 0, 0])
        { Burst = 16 });
        _room.AssertEeg("F5", "F6");
        await _room.Told("Neurosity Crown");
    }

    [Fact]
    public async Task EmotivPRO_puts_a_timestamp_and_counters_before_its_sensors()
    {
        StreamInfo info = Stream(
            "EmotivDataStream-EEG", "", 128, "", "Timestamp", "Counter", "Interpolate", "AF3", "T7",
                "Pz", "T8", "AF4", "HardwareMarker", "Markers");
        await Run(new Sender(info,
            t => [1.8e9 + t, Math.Round(t * 128) % 128, 0, 4200 + Left(t), 0, 0, 0, 4200 + Right(t), 0, 0])
        { Burst = 32 });
        _room.AssertEeg("AF3", "AF4");
    }

    [Fact]
    public async Task The_MNE_LSL_player_sends_volts_with_no_type_a_little_ahead_of_the_clock()
    {
        var info = new StreamInfo("MNE-LSL-Player", "", 4, 500, ChannelFormat.Real64)
        {
            SourceId = "MNE-LSL",
            Channels = [new("F3", "0", "eeg"), new("F4", "0", "eeg"), new("E1", "0", "eog"), new("X1", "0", "ecg")],
        };
        _room.Add(new Sender(Stream("MNE-LSL-Player-annotations", "annotations", 0, "none", "rest"),
            _ => [1])
        { TrueRateHz = 0.1, Burst = 1 });
        await Run(new Sender(
            info, t => [Left(t) / 1e6, Right(t) / 1e6, Elsewhere(t) / 1e6, Ecg(t) / 1e6])
        { Burst = 10, ClockError = _ => 0.02 });
        _room.AssertEeg("F3", "F4");
        _room.AssertHeart(HeartSource.Ecg);
    }

    private static Sender Muse(string name, string sourceId, Func<double, double[]> sample, params string[] more) =>
        new(Stream(name, "EEG", 256, "microvolts", ["TP9", "AF7", "AF8", "TP10", .. more]) with { SourceId = sourceId }, sample)
        {
            ClockError = _ => Sender.Unix,
        };

    private static Sender Pulse(StreamInfo info, Func<double, double[]> sample) =>
        new(info, sample) { Burst = 6, ClockError = _ => Sender.Unix };

    private async Task Run(params Sender[] senders)
    {
        await _room.Monitor([.. senders.Select(_room.Add)]);
        await _room.Play(45);
        _room.AssertNoGap();
    }
}
