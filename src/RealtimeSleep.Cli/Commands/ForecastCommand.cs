using System.CommandLine;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Cli.Running;
using RealtimeSleep.History;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Commands;

internal sealed class ForecastCommand()
    : ToolCommand("forecast", "Print one risk event as JSON: a recording's last, or without one the baseline.", 90)
{
    private readonly Argument<string?> _file =
        new("FILE") { Description = "A recording of the evening.", Arity = ArgumentArity.ZeroOrOne };

    public override IEnumerable<Symbol> Parameters =>
        [_file, .. SharedFlags.For(Keys.Stream, Keys.History, Keys.RiskModel, Keys.ArousalModel, Keys.StageModel)];

    public override async Task RunAsync(Invocation call)
    {
        Settings settings = call.LoadSettings();
        RiskEvent forecast = call.Arguments.GetValue(_file) is { } path
            ? await ForecastAsync(call, settings, path)
            : Baseline(WithHistory(settings, settings.Pipeline(call.Terminal.Notify)));
        call.Terminal.Output.WriteLine(forecast.ToJson());
    }

    private static async Task<RiskEvent> ForecastAsync(Invocation call, Settings settings, string path)
    {
        using var run = new RecordingRun(call, settings, path);
        if (!run.HasOwnContext)
            run.Options = WithHistory(settings, run.Options);
        RiskEvent? last = null;
        await run.RunAsync(moment => last = moment.Find<RiskEvent>() ?? last);
        call.Stop.ThrowIfCancellationRequested();
        if (last is null)
            call.Terminal.Notify("The recording has under 45 s of clean, waking EEG, so this is the baseline alone.");
        return last ?? Baseline(run.Options);
    }

    private static RiskEvent Baseline(MonitorOptions options) =>
        (options.RiskModel ?? RiskModel.Shipped).Forecast(options.Person);

    private static MonitorOptions WithHistory(Settings settings, MonitorOptions options)
    {
        using HistoryStore? history =
            settings.Get(Keys.History) == false ? null : HistoryStore.OpenExisting(settings.DataFolder());
        return history is null ? options : options with { Person = history.Recall(settings.Participant(), options.Person) };
    }
}
