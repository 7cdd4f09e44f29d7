using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Signals.Heart;

namespace RealtimeSleep.Monitoring.Heart;

/// <summary>Turns one kind of heart block into intervals on the signal's clock, not yet corrected.</summary>
internal interface IIntervalReader
{
    /// <summary>Multiplies the intervals into ms. It changes when more is learnt about their unit.</summary>
    double Scale { get; }

    void Read(HeartBlock block, List<RrInterval> intervals);

    /// <summary>Hands over what was held back, as no more of this stretch will come.</summary>
    void Complete(List<RrInterval> intervals);
}
