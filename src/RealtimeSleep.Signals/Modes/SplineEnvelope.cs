namespace RealtimeSleep.Signals.Modes;

/// <summary>
/// A natural cubic spline through a series' peaks or troughs. MathNet's allocates, and an epoch needs hundreds.
/// </summary>
internal sealed class SplineEnvelope(int sampleCount)
{
    private const int FewestExtrema = 2;

    private readonly int[] _times = new int[sampleCount + 2];
    private readonly double[] _values = new double[sampleCount + 2];
    private readonly double[] _curvatures = new double[sampleCount + 2];
    private readonly double[] _factors = new double[sampleCount + 2];

    /// <summary>Traces the upper (sign 1) or lower (sign -1) envelope; false if the series no longer oscillates.</summary>
    public bool TryTrace(ReadOnlySpan<double> series, int sign, Span<double> envelope)
    {
        int last = FindExtrema(series, sign) + 1;
        if (last <= FewestExtrema)
            return false;

        // At each end the envelope holds the nearest extremum's level, unless the series itself lies beyond that.
        (_times[0], _values[0]) = (0, sign * Math.Max(sign * series[0], sign * _values[1]));
        (_times[last], _values[last]) = (series.Length - 1, sign * Math.Max(sign * series[^1], sign * _values[last - 1]));
        SolveCurvatures(last);
        for (int knot = 0; knot < last; knot++)
            Interpolate(knot, envelope[_times[knot].._times[knot + 1]]);
        envelope[^1] = _values[last];
        return true;
    }

    private int FindExtrema(ReadOnlySpan<double> series, int sign)
    {
        int count = 0, risenAt = 0;
        for (int i = 1; i < series.Length; i++)
        {
            double change = sign * (series[i] - series[i - 1]);
            if (change > 0)
            {
                risenAt = i;
            }
            else if (change < 0 && risenAt > 0)
            {
                // A level top, as clipping and coarse steps make, counts once, at its middle.
                count++;
                (_times[count], _values[count], risenAt) = ((risenAt + i - 1) / 2, series[i - 1], 0);
            }
        }
        return count;
    }

    // The tridiagonal system for the second derivatives, by Thomas's algorithm.
    private void SolveCurvatures(int last)
    {
        _curvatures[0] = _factors[0] = _curvatures[last] = 0;
        for (int k = 1; k < last; k++)
        {
            double before = _times[k] - _times[k - 1], after = _times[k + 1] - _times[k];
            double bend = 6 * ((_values[k + 1] - _values[k]) / after - (_values[k] - _values[k - 1]) / before);
            double pivot = 2 * (before + after) - before * _factors[k - 1];
            (_factors[k], _curvatures[k]) = (after / pivot, (bend - before * _curvatures[k - 1]) / pivot);
        }
        for (int k = last - 1; k > 0; k--)
            _curvatures[k] -= _factors[k] * _curvatures[k + 1];
    }

    private void Interpolate(int knot, Span<double> piece)
    {
        double width = piece.Length, value = _values[knot], square = _curvatures[knot] / 2;
        double cube = (_curvatures[knot + 1] - _curvatures[knot]) / (6 * width);
        double slope = (_values[knot + 1] - value) / width - width * (square + width * cube);
        for (int t = 0; t < piece.Length; t++)
            piece[t] = value + t * (slope + t * (square + t * cube));
    }
}
