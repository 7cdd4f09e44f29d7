using RealtimeSleep.Cli.Display;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Tests.Display;

public class ConsoleSinkTests
{
    [Fact]
    public async Task A_stalled_terminal_never_holds_up_a_live_run_and_the_loss_is_reported()
    {
        using var view = new StalledView();
        await using (var sink = new ConsoleSink(view, isLive: true))
        {
            for (int time = 1; time <= 20_000; time++)
                sink.Show(new Moment(time).With(new MarkersEvent(time)));
            view.Resume.Set();
        }

        Assert.Equal(20_000, view.Times[^1]);
        Assert.Contains($"{20_000 - view.Times.Count} seconds", Assert.Single(view.Notices));
    }

    [Fact]
    public void The_live_view_shows_labels_as_text()
    {
        using var output = new StringWriter();
        var view = new LiveView(new Terminal(output, TextWriter.Null), "[red]night.edf", () => 0.5, () => 100);

        view.Show(new SignalEvent(65, SignalState.Poor, SignalFault.Mains) { Channel = "[F3" }, bed: null);
        view.Notify("a\e]0;title\a");
        view.Flush(isLast: true);

        Assert.All(
            ["[red]night.edf", "0:01:05", "poor at [F3: mains hum", "50 %"], text => Assert.Contains(text, output.ToString()));
        Assert.DoesNotContain("\e]0;", output.ToString(), StringComparison.Ordinal);
    }

    private sealed class StalledView : IView, IDisposable
    {
        public ManualResetEventSlim Resume { get; } = new();

        public List<double> Times { get; } = [];

        public List<string> Notices { get; } = [];

        public void Show(MonitorEvent shown, string? bed) => Times.Add(shown.Time);

        public void Notify(string notice) => Notices.Add(notice);

        public void Flush(bool isLast) => Resume.Wait();

        public void Dispose() => Resume.Dispose();
    }
}
