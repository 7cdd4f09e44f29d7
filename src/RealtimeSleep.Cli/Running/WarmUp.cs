using System.Reactive.Linq;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Simulation;
using RealtimeSleep.Monitoring.Sources;

namespace RealtimeSleep.Cli.Running;

/// <summary>
/// Runs a simulated minute through a pipeline of its own, and throws the events away. That loads the models and compiles
/// the code while the rest of the program starts, instead of delaying the first real window, stage and forecast.
/// </summary>
internal static class WarmUp
{
    private const int Seconds = 60;

    /// <summary>Await the task before the process ends, so that ONNX Runtime is not unloaded in mid-call.</summary>
    public static Task Start() => Task.Factory.StartNew(
        () => new SimulatedWearer(_ => WearerState.Calm).Seconds(Seconds).ToObservable<SourceItem>()
            .Monitor(new MonitorOptions())
            .Subscribe(found => found.ToJson()),
        TaskCreationOptions.LongRunning);
}
