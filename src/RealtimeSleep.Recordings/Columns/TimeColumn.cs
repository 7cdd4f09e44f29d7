using RealtimeSleep.Recordings.Text;

namespace RealtimeSleep.Recordings.Columns;

/// <summary>Reads a column of numbers or of clock times, row after row, as the time since its first.</summary>
internal sealed class TimeColumn(int column, bool isClock)
{
    private ClockTime _previous;
    private double _sinceFirst;

    /// <summary>s, ms, µs and ns.</summary>
    public static double[] UnitsSeconds { get; } = [1, 1e-3, 1e-6, 1e-9];

    /// <summary>The first number, or the first time of day in seconds; NaN until there is one.</summary>
    public double First { get; private set; } = double.NaN;

    /// <summary>The first clock time, if it has a clear date.</summary>
    public DateTime? FirstDate { get; private set; }

    public bool HasUnclearDate { get; private set; }

    /// <summary>In the column's unit; NaN for an empty field, and false for one that is no time.</summary>
    public bool TryRead(TextTable table, out double sinceFirst)
    {
        if (!isClock)
        {
            bool valid = table.TryGetNumber(column, out double value) && !(Math.Abs(value) > 1e20);
            First = valid && double.IsNaN(First) ? value : First;
            sinceFirst = value - First;
            return valid;
        }
        sinceFirst = double.NaN;
        if (!ClockTime.TryParse(table[column], out var time))
            return Numbers.IsMissing(table[column]);
        if (double.IsNaN(First))
        {
            (First, _previous, FirstDate) = (time.Seconds, time, time.WithDate(table.GetText(column)));
            HasUnclearDate = FirstDate is null && time.DateChars > 0;
        }
        // Summed steps would gather rounding errors all night, which rounding to the ns clears.
        sinceFirst = _sinceFirst = Math.Round((_sinceFirst + time.Since(_previous)) * 1e9) / 1e9;
        _previous = time;
        return true;
    }
}
