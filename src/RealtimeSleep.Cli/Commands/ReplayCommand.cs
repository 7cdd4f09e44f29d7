using System.CommandLine;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Cli.Display;
using RealtimeSleep.Cli.Running;
using RealtimeSleep.Dashboard;
using RealtimeSleep.History;
using RealtimeSleep.History.Nights;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Mqtt;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Commands;

internal sealed class ReplayCommand() : ToolCommand("replay", "Run a recording through the same pipeline.", 30)
{
    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(5);

    private readonly Argument<string> _file = new("FILE") { Description = "The recording." };
    private readonly Option<bool> _save =
        new("--save") { Description = "Use the history, and store this night in it.", Arity = ArgumentArity.Zero };

    public override IEnumerable<Symbol> Parameters =>
    [
        _file, SharedFlags.SpeedOption("max"), _save,
        .. SharedFlags.For(Keys.Stream, Keys.Observe, Keys.PageListen),
        .. SharedFlags.For(Keys.RiskModel, Keys.ArousalModel, Keys.StageModel, Keys.Fingerprint),
    ];

    public override async Task RunAsync(Invocation call)
    {
        Settings settings = call.LoadSettings();
        string path = call.Arguments.GetRequiredValue(_file);
        (double speed, double? duration) = (call.Speed(), call.DurationSeconds());
        using var run = new RecordingRun(call, settings, path);
        int seconds = 0;
        double Progress() => Math.Max(run.Recording.Progress, seconds / duration ?? 0);
        await using var console = new ConsoleSink(ConsoleSink.ViewFor(call, Path.GetFileName(path), Progress), isLive: false);
        run.Options = run.Options with { Notify = console.Notify };

        using HistoryStore? history = call.Arguments.GetValue(_save) ? HistoryStore.Open(settings.DataFolder()) : null;
        NightLog? log = history?.BeginReplay(settings.Participant(), path, run.Start, TimeProvider.System, console.Notify);
        await using (log)
        {
            if (log is not null && !run.HasOwnContext)
                run.Options = run.Options with { Person = log.Recall(run.Options.Person) };

            // Only a flag brings in a broker or the page, so that a config file for the night
            // cannot make a replay switch devices.
            await using BedsideServer? page = IsGiven(call, Keys.PageListen)
                ? await Endpoints.StartPageAsync(settings, simulated: false, run.Options.Control, console.Notify)
                : null;
            await using MqttSink? mqtt = IsGiven(call, Keys.Mqtt) ? await ConnectAsync(settings, run, console) : null;
            await run.RunAsync(Deliver, speed);

            void Deliver(Moment moment)
            {
                seconds = moment.Time;
                foreach (MonitorEvent found in moment.Events)
                {
                    mqtt?.WaitForRoom(call.Stop);
                    mqtt?.Publish(found);
                }

                page?.Show(moment);
                log?.Write(moment);
                console.Show(moment);
            }
        }

        if (log is not null)
        {
            console.Notify(Describe(log.Saved
                ?? throw new MonitorException("The night was not saved: it has no EEG, or the history could not be written.")));
        }
    }

    private static bool IsGiven(Invocation call, Setting setting) => call.Arguments.GetResult(setting.Flag!.Name) is not null;

    private static async Task<MqttSink?> ConnectAsync(Settings settings, RecordingRun run, ConsoleSink console)
    {
        if (settings.Broker() is not { } broker)
            return null;
        MqttSink mqtt = Endpoints.StartMqtt(settings, broker, run.Options.Control, console.Notify);
        await mqtt.WaitUntilConnectedAsync(ConnectPatience);
        return mqtt;
    }

    private static string Describe(NightSummary saved) =>
        $"Saved as night {saved.Id}{(saved.Exclusion is { } why ? $"; the forecast will not use it ({why.InWords()})" : "")}.";
}
