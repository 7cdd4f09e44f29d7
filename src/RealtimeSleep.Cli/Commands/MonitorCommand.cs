using System.CommandLine;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Cli.Display;
using RealtimeSleep.Cli.Running;
using RealtimeSleep.History;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Sources.Live;
using RealtimeSleep.Mqtt;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Commands;

internal sealed class MonitorCommand() : ToolCommand("monitor", "Watch the night live, from LSL streams, until Ctrl+C.", 20)
{
    public override IEnumerable<Symbol> Parameters => SharedFlags.For(
        Keys.Stream, Keys.HeartStream, Keys.LslScope, Keys.LslPeers, Keys.Liblsl, Keys.Observe, Keys.Record, Keys.History,
        Keys.MqttListen, Keys.PageListen, Keys.PageEnabled, Keys.RiskModel, Keys.ArousalModel, Keys.StageModel, Keys.Fingerprint);

    public override async Task RunAsync(Invocation call)
    {
        (Settings settings, double? duration) = (call.LoadSettings(), call.DurationSeconds());
        Task warmUp = WarmUp.Start();
        try
        {
            await MonitorAsync(call, settings, duration);
        }
        finally
        {
            await warmUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task MonitorAsync(Invocation call, Settings settings, double? duration)
    {
        bool isWard = settings.BedSections.Count > 0;
        List<Settings> people = isWard ? Ward.Beds(settings) : [settings];
        IView view = isWard ? new LinesView(call.Terminal, call.Json()) : ConsoleSink.ViewFor(call, "RealtimeSleep");
        await using var console = new ConsoleSink(view, isLive: true);

        LslSourceOptions reach = settings.LslSource(call.Terminal);
        var discovery = new LslDiscovery(reach.Settings, reach.LiblslPath);
        List<(Settings Settings, Bed Bed, Action<string> Notify)> beds = [.. people.Select(person =>
        {
            string? name = isWard ? person.Participant() : null;
            Action<string> notify = notice => console.Notify(name is null ? notice : $"{name}: {notice}");
            LslSourceOptions streams = reach with
            {
                StreamName = person.Get(Keys.Stream),
                HeartStreamName = person.Get(Keys.HeartStream),
                Discovery = discovery,
                OwnHeartOnly = isWard,
            };
            return (person, new Bed(person, streams, moment => console.Show(moment, name), notify), notify);
        })];

        using HistoryStore? history = people.Exists(KeepsHistory)
            ? Bed.UnlessDiskFails(() => HistoryStore.Open(settings.DataFolder()), console.Notify)
            : null;
        (BrokerAddress? broker, EmbeddedBroker? embedded) =
            await Endpoints.StartBrokerAsync(settings, mayJoin: true, console.Notify);
        await using (embedded)
        {
            Task[] runs = [.. beds.Select(async bed =>
            {
                try
                {
                    await bed.Bed.RunAsync(
                        LoginOf(bed.Settings, broker, embedded),
                        KeepsHistory(bed.Settings) ? history : null,
                        duration,
                        call.Stop);
                }
                catch (Exception error) when (isWard)
                {
                    bed.Notify($"Monitoring of this bed has ended, and the others go on. {error.Message}");
                    throw new MonitorException($"The bed of {bed.Settings.Participant()} failed: {error.Message}", error);
                }
            })];
            await Task.WhenAll(runs);
        }
    }

    /// <summary>On a broker of the user's own, each bed may have its own login.</summary>
    private static BrokerAddress? LoginOf(Settings bed, BrokerAddress? broker, EmbeddedBroker? embedded) =>
        broker is null || embedded is not null ? broker : bed.Broker() ?? broker;

    private static bool KeepsHistory(Settings settings) => settings.Get(Keys.History) ?? true;
}
