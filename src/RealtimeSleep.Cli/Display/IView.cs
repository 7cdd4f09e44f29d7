using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.Cli.Display;

/// <summary>A way to put a run on the terminal. Only the <see cref="ConsoleSink"/>'s thread calls it.</summary>
internal interface IView
{
    /// <param name="shown">The event.</param>
    /// <param name="bed">Whose it is, when one process follows several people.</param>
    void Show(MonitorEvent shown, string? bed);

    void Notify(string notice);

    /// <summary>Called when nothing more is waiting, and with true at the very end.</summary>
    void Flush(bool isLast);
}
