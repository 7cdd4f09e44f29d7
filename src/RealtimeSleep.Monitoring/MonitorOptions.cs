using RealtimeSleep.Monitoring.Alerts;
using RealtimeSleep.Monitoring.Conditioning;
using RealtimeSleep.Monitoring.Fingerprints;
using RealtimeSleep.Monitoring.LabModels;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Monitoring.Selection;

namespace RealtimeSleep.Monitoring;

/// <summary>
/// Everything that <see cref="MonitorPipeline"/> can be told. The defaults suit an unknown adult and any known headset.
/// </summary>
public sealed record MonitorOptions
{
    /// <summary>Overrides for channels and units.</summary>
    public ChannelOptions Channels { get; init; } = new();

    /// <summary>The limits of a clean window.</summary>
    public QualityOptions Quality { get; init; } = new();

    /// <summary>When alerts are raised and cleared.</summary>
    public AlertOptions Alerts { get; init; } = new();

    /// <summary>The person's pause and stop.</summary>
    public AlertControl Control { get; init; } = new();

    /// <summary>What is known of the sleeper.</summary>
    public Person Person { get; init; } = new();

    /// <summary>Null for the shipped model.</summary>
    public RiskModel? RiskModel { get; init; }

    /// <summary>Null for the shipped model.</summary>
    public ArousalModel? ArousalModel { get; init; }

    /// <summary>
    /// Null for the shipped live stager. Its channels, and the risk model's, must be in <see cref="ChannelOptions.Extra"/>.
    /// </summary>
    public StageModel? StageModel { get; init; }

    /// <summary>
    /// A fingerprint to publish each second. Its channels must come first in <see cref="ChannelOptions.Extra"/>.
    /// </summary>
    public FingerprintModel? Fingerprint { get; init; }

    /// <summary>Told, in sentences for the user, what was chosen or assumed.</summary>
    public Action<string>? Notify { get; init; }

    internal NightSoFar SoFar { get; init; } = NightSoFar.Nothing;
}
