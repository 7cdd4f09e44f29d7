namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>A regression problem with a row for each frame that has both EEG and BOLD.</summary>
/// <param name="Seconds">Each row's time since the EEG's first sample, rising.</param>
/// <param name="Columns">By regressor, then by row, in their own units.</param>
/// <param name="Target">The BOLD signal.</param>
/// <param name="RowsPerVolume">How many rows stand for one measurement of BOLD.</param>
internal sealed record Design(double[] Seconds, double[][] Columns, double[] Target, double RowsPerVolume = 1)
{
    public int[] AllRows => [.. Enumerable.Range(0, Target.Length)];
}

/// <summary>The mean and population SD of a series over some of its rows.</summary>
internal readonly record struct Spread(double Mean, double Sd)
{
    public static Spread Of(double[] values, int[] rows)
    {
        double mean = 0, squares = 0;
        foreach (int row in rows)
            mean += values[row];
        mean /= rows.Length;
        foreach (int row in rows)
            squares += (values[row] - mean) * (values[row] - mean);
        double sd = Math.Sqrt(squares / rows.Length);

        // What varies by rounding alone must not be blown up to unit variance.
        return new(mean, sd > 1e-12 * Math.Abs(mean) ? sd : 0);
    }

    /// <summary>The factor that gives unit variance; 0 for a constant.</summary>
    public double Scale => Sd > 0 ? 1 / Sd : 0;

    public double Standardise(double value) => (value - Mean) * Scale;
}

/// <summary>How one training fold standardises the problem. No row outside the fold has any part in it.</summary>
internal sealed record Scaling(Spread[] Columns, Spread Target)
{
    public static Scaling Of(Design design, int[] rows) =>
        new([.. design.Columns.Select(column => Spread.Of(column, rows))], Spread.Of(design.Target, rows));
}
