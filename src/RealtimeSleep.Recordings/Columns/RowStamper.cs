namespace RealtimeSleep.Recordings.Columns;

/// <summary>
/// Gives each row of a table its stamp, in seconds from the first: the stated time, or else one counted from the rate.
/// </summary>
internal sealed class RowStamper(TableTiming timing, TimeColumn times)
{
    private double _anchor;
    private long _rowsSinceAnchor;

    /// <summary>False if the row's time is unreadable. A row that is only an event takes no place among the samples.</summary>
    public bool TryStamp(TextTable table, bool isSample, out double stamp)
    {
        double stated = double.NaN;
        bool valid = timing.UnitSeconds == 0 || times.TryRead(table, out stated);
        stated *= timing.UnitSeconds;
        stamp = timing.RateHz > 0 ? _anchor + (_rowsSinceAnchor / timing.RateHz) : _anchor;
        // Times rounded to whole seconds still show a gap, but not where in its second a row lies.
        bool follows = double.IsNaN(stated) || Math.Abs(stated - stamp) < 2 * timing.CoarseSeconds;
        stamp = follows ? stamp : stated;
        if (isSample)
            (_anchor, _rowsSinceAnchor) = follows ? (_anchor, _rowsSinceAnchor + 1) : (stated, 1);
        return valid;
    }
}
