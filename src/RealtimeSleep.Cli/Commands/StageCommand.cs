using System.CommandLine;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Commands;

internal sealed class StageCommand()
    : ToolCommand("stage", "Print the sleep stage of each 30 s of a recording or an epochs table: W, N1, N2, N3, R or ?.", 80)
{
    private readonly Argument<string> _file = new("FILE") { Description = "A recording, or a table of epochs." };

    private readonly Option<bool> _live = new("--live")
    {
        Description = "Use only the past, as the monitor does during the night.",
        Arity = ArgumentArity.Zero,
    };

    public override IEnumerable<Symbol> Parameters => [_file, _live];

    public override Task RunAsync(Invocation call)
    {
        List<StagingEpoch> epochs = ReadEpochs(call, call.Arguments.GetRequiredValue(_file));
        if (epochs.Count == 0)
            call.Terminal.Notify("There is no whole epoch of 30 s, so there is nothing to stage.");
        else if (epochs.TrueForAll(epoch => epoch.Rows.Count == 0))
            call.Terminal.Notify("No epoch holds usable EEG. Run 'inspect', and check --left, --right and --unit.");

        bool live = call.Arguments.GetValue(_live);
        foreach (StageEvent staged in live ? StageLive(epochs, call.Stop) : MorningStager.Events(epochs))
            call.Terminal.Output.WriteLine(call.Json() ? staged.ToJson() : staged.Stage.ToLabel());
        return Task.CompletedTask;
    }

    private static List<StagingEpoch> ReadEpochs(Invocation call, string path)
    {
        Settings settings = call.LoadSettings();
        int most = (int)Math.Min(RecordedEpochs.Limit, (call.DurationSeconds() ?? double.MaxValue) / SleepStages.EpochSeconds);
        if (EpochsTable.Matches(path))
            return [.. EpochsTable.Read(path).Take(most)];

        using Recording recording = settings.OpenRecording(path);
        List<StagingEpoch> epochs = RecordedEpochs.Read(recording, settings.Channels(), call.Terminal.Notify, most, call.Stop);
        foreach (string notice in recording.Notices)
            call.Terminal.Notify(notice);
        if (epochs.Count == RecordedEpochs.Limit)
            call.Terminal.Notify($"Stopped at the limit of {RecordedEpochs.Limit} epochs. Check the recording's time stamps.");
        return epochs;
    }

    private static IEnumerable<StageEvent> StageLive(List<StagingEpoch> epochs, CancellationToken stop)
    {
        using var stager = new LiveStager();
        foreach ((int index, StagingEpoch epoch) in epochs.Index())
        {
            stop.ThrowIfCancellationRequested();
            yield return stager.Next(epoch, (index + 1) * SleepStages.EpochSeconds);
        }
    }
}
