using RealtimeSleep.Lsl;

namespace RealtimeSleep.Monitoring.Tests.Sources.Live;

internal enum Stamping
{
    /// <summary>Each sample carries its true time.</summary>
    Exact,

    /// <summary>The start plus the count over the nominal rate.</summary>
    Counted,

    /// <summary>Each sample carries the time of its push.</summary>
    AtPush,

    /// <summary>The last sample of a burst carries the time of its push, and the others are dated back from it.</summary>
    BackDated,
}

/// <summary>A headset's program: an outlet, and the habits with which it pushes and stamps.</summary>
/// <param name="Info">What it declares.</param>
/// <param name="Sample">All channels at a true time in seconds.</param>
internal sealed record Sender(StreamInfo Info, Func<double, double[]> Sample)
{
    /// <summary>As far from the LSL clock as Unix time is.</summary>
    public const double Unix = 1.8e9;

    private double _start;
    private long _next;

    public double TrueRateHz { get; init; } = Info.RateHz;

    public int Burst { get; init; } = 12;

    public Stamping Stamping { get; init; }

    /// <summary>Added to the stamp of the sample at a true time.</summary>
    public Func<double, double> ClockError { get; init; } = _ => 0;

    /// <summary>Whether the burst that starts at a true time never reaches the outlet.</summary>
    public Func<double, bool> Loses { get; init; } = _ => false;

    public StreamOutlet Outlet { get; private set; }

    public void Open(LslSettings settings, double now) => (Outlet, _start, _next) = (new StreamOutlet(Info, settings), now, 0);

    /// <summary>Returns how many samples went to a consumer.</summary>
    public int PushDue(double now, double zero)
    {
        int pushed = 0;
        for (; TimeOf(_next + Burst - 1) <= now; _next += Burst)
        {
            if (Loses(TimeOf(_next)) || Outlet.ConsumerCount == 0)
                continue;
            long[] indices = [.. Enumerable.Range(0, Burst).Select(i => _next + i)];
            double[] values = [.. indices.SelectMany(n => Sample(TimeOf(n)))];
            double[] stamps = [.. indices.Select(n => zero + Stamp(n, now) + ClockError(TimeOf(n)))];
            Outlet.Push<double>(values, stamps);
            pushed += Burst;
        }

        return pushed;
    }

    private double TimeOf(long index) => _start + (index / TrueRateHz);

    private double Stamp(long index, double now) => Stamping switch
    {
        Stamping.Counted => _start + (index / Info.RateHz),
        Stamping.AtPush => now,
        Stamping.BackDated => now - ((_next + Burst - 1 - index) / Info.RateHz),
        _ => TimeOf(index),
    };
}
