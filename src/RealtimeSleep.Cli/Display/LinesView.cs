using System.Text.Json;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Display;

/// <summary>One line per event: JSON Lines for programs, or words for a log.</summary>
internal sealed class LinesView(Terminal terminal, bool json) : IView
{
    /// <summary>In words, what is measured every few seconds is shown only this often.</summary>
    private const int MeasurementSeconds = 30;

    private readonly Dictionary<(string? Bed, string Type), double> _nextShown = [];

    public void Show(MonitorEvent shown, string? bed)
    {
        if (json)
        {
            string text = shown.ToJson();
            terminal.Output.WriteLine(bed is null ? text : $"{text[..^1]},\"participant\":\"{JsonEncodedText.Encode(bed)}\"}}");
        }
        else if (IsDue(shown, bed))
        {
            terminal.Output.WriteLine(bed is null ? EventText.Line(shown) : $"{bed}  {EventText.Line(shown)}");
        }
    }

    public void Notify(string notice)
    {
        terminal.Output.Flush();
        terminal.Notify(notice);
    }

    public void Flush(bool isLast) => terminal.Output.Flush();

    private bool IsDue(MonitorEvent shown, string? bed)
    {
        if (shown is not (MarkersEvent or HeartEvent or RiskEvent or FingerprintEvent))
            return true;

        // Time starts again with each new night.
        if (_nextShown.GetValueOrDefault((bed, shown.Type)) - shown.Time is > 0 and <= MeasurementSeconds)
            return false;
        _nextShown[(bed, shown.Type)] = shown.Time + MeasurementSeconds - (shown.Time % MeasurementSeconds);
        return true;
    }
}
