using System.Reactive.Linq;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Fingerprints;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Monitoring.Sources;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Tests.Fingerprints;

internal static class LiveAgreement
{
    /// <summary>Fits and exports, then replays the EEG: each value must be the offline one for its stated time.</summary>
    public static async Task Check(TempFolder folder, string eeg, params string[] arguments)
    {
        await ScanFixture.Fit([eeg, .. arguments, "--out", folder.File("dmn.onnx"), "--prediction", folder.File("fit.csv")]);
        Dictionary<double, double> offline = File.ReadLines(folder.File("fit.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), double.Parse)).ToDictionary(row => row[0], row => row[3]);
        using var model = FingerprintModel.Load(folder.File("dmn.onnx"));

        IList<FingerprintEvent> live = Replay(eeg, model);

        Assert.Equal(Enumerable.Range(1, live.Count), live.Select(one => (int)one.Time));
        Assert.Equal(20, live.Count(one => one.Value is null));
        FingerprintEvent[] paired = [.. live.Where(one => offline.ContainsKey(one.Time - one.DelaySeconds))];
        Assert.InRange(paired.Length, 100, live.Count);
        Assert.All(paired, one => Assert.Equal(offline[one.Time - one.DelaySeconds], one.Value.Value, 1e-4));
        Assert.True(paired.Max(one => one.Value) > paired.Min(one => one.Value));
    }

    public static IList<FingerprintEvent> Replay(string eeg, FingerprintModel model)
    {
        using var recording = Recording.Open(eeg);
        var options = new ChannelOptions { Extra = model.Channels };
        return RecordingSource.Read(recording, options).ToMoments(options).TrackFingerprint(model).ToEvents()
            .OfType<FingerprintEvent>().ToList().Wait();
    }
}
