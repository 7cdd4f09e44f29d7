namespace RealtimeSleep.Signals.Fractals;

/// <summary>
/// The least-squares slope of ln y on ln x, gathered point by point. Points without a finite logarithm are left out.
/// </summary>
internal struct LogLogFit
{
    private double _count, _x, _y, _xx, _xy;

    /// <summary>NaN with fewer than two points.</summary>
    public readonly double Slope => _count < 2 ? double.NaN : (_count * _xy - _x * _y) / (_count * _xx - _x * _x);

    public void Add(double x, double y)
    {
        (double logX, double logY) = (Math.Log(x), Math.Log(y));
        if (double.IsFinite(logY))
            (_count, _x, _y, _xx, _xy) = (_count + 1, _x + logX, _y + logY, _xx + logX * logX, _xy + logX * logY);
    }
}
