using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Fingerprints;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Monitoring.Risk;

namespace RealtimeSleep.Cli.Configuration;

internal static class PipelineSettings
{
    /// <summary>The pipeline's options, with any models of the user's own loaded and checked.</summary>
    public static MonitorOptions Pipeline(this Settings settings, Action<string> notify)
    {
        FingerprintModel? fingerprint =
            settings.Get(Keys.Fingerprint) is { } fingerprintPath ? FingerprintModel.Load(fingerprintPath) : null;
        RiskModel? risk = settings.Get(Keys.RiskModel) is { } riskPath ? RiskModel.Load(riskPath) : null;
        StageModel? stager = settings.Get(Keys.StageModel) is { } stagerPath ? StageModel.Load(stagerPath) : null;
        foreach (string delay in new[] { risk?.DelayNotice, stager?.DelayNotice }.OfType<string>())
            notify(delay);
        string[] extra = [.. fingerprint?.Channels ?? [], .. risk?.ExtraChannels ?? [], .. stager?.ExtraChannels ?? []];
        return new MonitorOptions
        {
            Channels = settings.Channels() with { Extra = [.. extra.Distinct()] },
            Quality = settings.Quality(),
            Alerts = settings.Alerts(),
            Person = settings.Person(),
            RiskModel = risk,
            StageModel = stager,
            ArousalModel = settings.Get(Keys.ArousalModel) is { } arousalPath ? ArousalModel.Load(arousalPath) : null,
            Fingerprint = fingerprint,
            Notify = notify,
        };
    }
}
