using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Fingerprints;
using RealtimeSleep.Monitoring.Risk;

namespace RealtimeSleep.Cli.Configuration;

internal static class PipelineSettings
{
    /// <summary>The pipeline's options, with any models of the user's own loaded and checked.</summary>
    public static MonitorOptions Pipeline(this Settings settings, Action<string> notify)
    {
        FingerprintModel? fingerprint = settings.Get(Keys.Fingerprint) is { } fingerprintPath ? FingerprintModel.Load(fingerprintPath) : null;
        return new MonitorOptions
        {
            Channels = settings.Channels() with { Extra = fingerprint?.Channels ?? [] },
            Quality = settings.Quality(),
            Alerts = settings.Alerts(),
            Person = settings.Person(),
            RiskModel = settings.Get(Keys.RiskModel) is { } riskPath ? RiskModel.Load(riskPath) : null,
            ArousalModel = settings.Get(Keys.ArousalModel) is { } arousalPath ? ArousalModel.Load(arousalPath) : null,
            Fingerprint = fingerprint,
            Notify = notify,
        };
    }
}
