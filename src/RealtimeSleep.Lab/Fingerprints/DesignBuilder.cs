using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Fingerprints;

namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>Gathers the frames at which both the EEG's regressors and the BOLD signal are known.</summary>
internal sealed class DesignBuilder
{
    private const int FewestSeconds = 60;
    private const long MostValues = 1L << 29;

    private readonly BoldTrack _bold;
    private readonly RegressorStream _regressors;
    private readonly List<double> _seconds = [], _target = [];
    private readonly double[][] _columns;

    private DesignBuilder(RegressorLayout layout, BoldTrack bold, double eegSeconds)
    {
        _bold = bold;
        double overlap = Math.Max(0, Math.Min(bold.EndSeconds, eegSeconds) - Math.Max(bold.StartSeconds, 0));
        double rows = Math.Floor(overlap * RegressorStream.FramesPerSecond) + 1;
        if (rows * layout.RegressorCount > MostValues)
        {
            throw new MonitorException($"{layout.RegressorCount} regressors over {overlap:0} s are past the limit of "
                + $"{MostValues * sizeof(double) >> 30} GB. Choose fewer --channels, or another --set.");
        }
        _regressors = new RegressorStream(layout);
        _columns = [.. Enumerable.Range(0, layout.RegressorCount).Select(_ => new double[(int)rows])];
    }

    public static Design Build(
        ScannerEeg eeg, RegressorLayout layout, BoldTrack bold, Action<string> notify, CancellationToken stop)
    {
        var builder = new DesignBuilder(layout, bold, eeg.DurationSeconds);
        eeg.Read(moment => !stop.IsCancellationRequested && builder.Add(moment), notify);
        stop.ThrowIfCancellationRequested();
        return builder.Finish(eeg.DurationSeconds, notify);
    }

    private bool Add(Moment moment)
    {
        double latest = moment.Time - RegressorStream.DelaySeconds;
        bool known = _regressors.Add(moment.Eeg);
        for (int framesAgo = RegressorStream.FramesPerSecond - 1; known && framesAgo >= 0; framesAgo--)
        {
            double seconds = latest - (double)framesAgo / RegressorStream.FramesPerSecond, bold = _bold.At(seconds);
            if (double.IsNaN(bold) || _seconds.Count == _columns[0].Length)
                continue;
            for (int regressor = 0; regressor < _columns.Length; regressor++)
                _columns[regressor][_seconds.Count] = _regressors.Read(regressor, framesAgo);
            _seconds.Add(seconds);
            _target.Add(bold);
        }
        return latest < _bold.EndSeconds;
    }

    private Design Finish(double eegSeconds, Action<string> notify)
    {
        int usable = _seconds.Count / RegressorStream.FramesPerSecond;
        string spans = $"The EEG lasts {eegSeconds:0} s, "
            + $"and the BOLD run goes from {_bold.StartSeconds:0.#} to {_bold.EndSeconds:0.#} s of it.";
        string? fault = _regressors.LastFault is { } last ? $"EEG was left out where {last}." : null;
        if (usable < FewestSeconds)
        {
            throw new MonitorException($"Only {usable} s have both usable EEG and BOLD, and {FewestSeconds} are needed. {spans} "
                + (fault is null ? "Check --tr and the alignment." : $"{fault} Clean the EEG, or omit it with --channels."));
        }

        notify($"{spans} {usable} s have both. {fault}".TrimEnd());
        for (int regressor = 0; regressor < _columns.Length; regressor++)
            Array.Resize(ref _columns[regressor], _seconds.Count);
        return new Design([.. _seconds], _columns, [.. _target], Math.Max(1, _bold.TrSeconds * RegressorStream.FramesPerSecond));
    }
}
