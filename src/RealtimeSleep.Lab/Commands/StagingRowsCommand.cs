using System.CommandLine;
using System.Globalization;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Staging;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class StagingRowsCommand()
    : ToolCommand("staging-rows", "Print, as CSV, the rows that the shipped stagers would read from these recordings.", 91)
{
    private readonly Argument<string[]> _files = new("FILE") { Description = "The recordings.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _left = new("--left") { HelpName = "LABEL", Description = "The left or only channel." };
    private readonly Option<string> _right = new("--right") { HelpName = "LABEL", Description = "The right channel." };

    public override IEnumerable<Symbol> Parameters => [_files, _left, _right];

    public override Task RunAsync(Invocation call)
    {
        var channels = new ChannelOptions { Left = call.Arguments.GetValue(_left), Right = call.Arguments.GetValue(_right) };
        TextWriter output = call.Terminal.Output;
        output.WriteLine($"recording,epoch,{string.Join(',', StagingTable.Columns)}");
        foreach ((int index, string path) in call.Arguments.GetRequiredValue(_files).Index())
        {
            using var recording = Recording.Open(path);
            List<StagingEpoch> epochs = RecordedEpochs.Read(
                recording, channels, notice => call.Terminal.Notify($"{path}: {notice}"), RecordedEpochs.Limit, call.Stop);
            foreach ((int number, StagingEpoch epoch) in epochs.Index())
                output.WriteLine($"{index + 1},{number + 1},{string.Join(',', Cells(epoch))}");
        }

        return Task.CompletedTask;
    }

    /// <summary>Empty for an unusable epoch.</summary>
    private static IEnumerable<string> Cells(StagingEpoch epoch)
    {
        if (epoch.Rows.Count == 0)
            return StagingTable.Columns.Select(_ => "");
        var row = new float[StagingTable.Columns.Count];
        StagerModel.WriteRow(epoch, row);
        return row.Select(value => value.ToString(CultureInfo.InvariantCulture));
    }
}
