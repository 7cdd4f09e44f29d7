using System.CommandLine;
using System.Reactive.Linq;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Cli.Display;
using RealtimeSleep.Cli.Running;
using RealtimeSleep.Dashboard;
using RealtimeSleep.Lsl;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Simulation;
using RealtimeSleep.Monitoring.Sources.Live;
using RealtimeSleep.Monitoring.Timing;
using RealtimeSleep.Mqtt;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Commands;

/// <summary>
/// Only the wearer's signal is scripted. It crosses LSL, the real models judge it, and the lamp hears of it through MQTT.
/// </summary>
internal sealed class DemoCommand() : ToolCommand("demo", "Watch a simulated wearer calm down and fall asleep, sped up.", 10)
{
    private const int StorySeconds = 600;

    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(5);

    public override IEnumerable<Symbol> Parameters =>
        [SharedFlags.SpeedOption("20"), .. SharedFlags.For(Keys.MqttListen, Keys.PageListen, Keys.PageEnabled)];

    public override async Task RunAsync(Invocation call)
    {
        Settings settings = call.LoadSettings(readDefaultFiles: false);
        (double speed, double duration) = (call.Speed(), call.DurationSeconds() ?? StorySeconds);
        int seconds = 0;
        var view = ConsoleSink.ViewFor(call, "Demo: a simulated wearer", () => seconds / duration);
        await using var console = new ConsoleSink(view, isLive: true);
        console.Notify(
            "A simulated wearer is tense, calms down and falls asleep. The signal is synthetic; the models are the real ones.");

        // The user's channels, devices and history belong to a real person, so the demo takes none of them.
        var options = new MonitorOptions { Alerts = settings.Alerts(), Person = settings.Person(), Notify = console.Notify };
        string participant = settings.Get(Keys.Participant) ?? "demo";
        (BrokerAddress? broker, EmbeddedBroker? started) =
            await Endpoints.StartBrokerAsync(settings, mayJoin: false, console.Notify);
        await using EmbeddedBroker? embedded = started;
        await using BedsideServer? page =
            await Endpoints.StartPageAsync(settings, simulated: true, options.Control, console.Notify);
        await using AlertSubscriber? lamp = broker is null ? null : StartLamp(broker, participant, console);
        await using MqttSink? mqtt = broker is null ? null : MqttSink.Start(
            new MqttSinkOptions { Broker = broker, Participant = participant, HomeAssistant = false },
            options.Control,
            console.Notify,
            TimeProvider.System);
        if (lamp is not null && mqtt is not null)
            await Task.WhenAll(lamp.WaitUntilConnectedAsync(ConnectPatience), mqtt.WaitUntilConnectedAsync(ConnectPatience));

        await WatchWearerAsync(options, speed, duration, moment =>
        {
            seconds = moment.Time;
            console.Show(moment);
            foreach (MonitorEvent found in moment.Events)
                mqtt?.Publish(found);
            page?.Show(moment);
        }, call.Stop);
    }

    private static AlertSubscriber StartLamp(
        BrokerAddress broker, string participant, ConsoleSink console) => AlertSubscriber.Start(
        new AlertSubscriberOptions(broker, participant),
        _ => console.Notify("Simulated lamp, over MQTT: on, warm and dim."),
        _ => console.Notify("Simulated lamp, over MQTT: off."),
        console.Notify,
        TimeProvider.System);

    private static async Task WatchWearerAsync(
        MonitorOptions options, double speed, double duration, Action<Moment> deliver, CancellationToken stop)
    {
        // A session of its own keeps the simulated stream away from any real monitor on this computer.
        var lsl = new LslSettings { SessionId = $"demo-{Guid.NewGuid():N}" };
        var wearer = new SimulatedWearer(SimulatedWearer.Bedtime);
        using StreamOutlet outlet = SimulatedHeadband.Open(wearer.Stream, wearer.Stream.Name, lsl);
        using var playing = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task play = SimulatedHeadband.PlayAsync(
            outlet, wearer.Seconds((int)Math.Min(duration + 5, int.MaxValue)), speed, TimeProvider.System, playing.Token);
        await LslSource.Connect(new LslSourceOptions { Settings = lsl }, options.Notify!, TimeProvider.System)
            .TakeUntil(stop)
            .ToMoments(options.Channels, options.Notify)
            .Until(duration)
            .Analyse(options)
            .Do(deliver)
            .LastOrDefaultAsync();
        await playing.CancelAsync();
        await play.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
    }
}
