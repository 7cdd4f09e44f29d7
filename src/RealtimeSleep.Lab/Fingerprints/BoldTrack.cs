using MathNet.Numerics.Interpolation;
using MathNet.Numerics.Statistics;
using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>One region's BOLD signal on the EEG's clock: a natural cubic spline through its volumes.</summary>
internal sealed class BoldTrack
{
    private const double TrTolerance = 0.05;

    private readonly CubicSpline _spline;
    private readonly double[] _seconds, _values;

    private BoldTrack(double[] seconds, double[] values)
    {
        (_seconds, _values) = (seconds, values);
        int[] known = [.. Enumerable.Range(0, values.Length).Where(volume => double.IsFinite(values[volume]))];
        if (known.DistinctBy(volume => values[volume]).Count() < 2)
            throw new MonitorException("The BOLD signal of that region is constant or missing. Choose another with --region.");
        _spline = CubicSpline.InterpolateNaturalSorted([.. known.Select(v => seconds[v])], [.. known.Select(v => values[v])]);
    }

    public double StartSeconds => _seconds[0];

    public double EndSeconds => _seconds[^1];

    public double TrSeconds => (EndSeconds - StartSeconds) / (_seconds.Length - 1);

    /// <summary>Volumes at a steady pace, the first of them this long after the EEG's first sample.</summary>
    public static BoldTrack AtOffset(double[] values, double trSeconds, double offsetSeconds) =>
        new([.. values.Select((_, volume) => offsetSeconds + volume * trSeconds)], values);

    /// <summary>Each volume at its own marker, which follows any drift between the scanner's clock and the amplifier's.</summary>
    public static BoldTrack AtMarkers(double[] values, double trSeconds, double[] markerSeconds, int? skippedMarkers)
    {
        double[] seconds = [.. markerSeconds.Skip(skippedMarkers ?? 0)];
        if (seconds.Length < values.Length || (seconds.Length > values.Length && skippedMarkers is null))
        {
            throw new MonitorException(
                $"The EEG has {seconds.Length} volume markers, but the BOLD run has {values.Length} volumes. "
                + (seconds.Length < values.Length
                    ? "Align with --offset instead."
                    : "Say with --skip-markers how many of the first belong to discarded volumes."));
        }

        seconds = seconds[..values.Length];
        double[] steps = [.. seconds.Skip(1).Zip(seconds, (later, earlier) => later - earlier)];
        if (Math.Abs(steps.Median() / trSeconds - 1) > TrTolerance)
        {
            throw new MonitorException(
                $"The markers are {steps.Median():0.###} s apart, but the TR is {trSeconds} s. Check --tr and --marker.");
        }
        if (Array.FindIndex(steps, step => Math.Abs(step / trSeconds - 1) > 0.5) is >= 0 and var odd)
        {
            throw new MonitorException(
                $"The marker after {seconds[odd]:0.###} s comes {steps[odd]:0.###} s later, so one is missing or "
                + "doubled. Mend the markers, or align with --offset.");
        }
        return new BoldTrack(seconds, values);
    }

    /// <summary>NaN outside the run, and next to a missing volume.</summary>
    public double At(double seconds)
    {
        if (seconds < StartSeconds || seconds > EndSeconds)
            return double.NaN;
        int found = Array.BinarySearch(_seconds, seconds);
        if (found >= 0)
            return _values[found];
        return double.IsFinite(_values[~found - 1] + _values[~found]) ? _spline.Interpolate(seconds) : double.NaN;
    }
}
