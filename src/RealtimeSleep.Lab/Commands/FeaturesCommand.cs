using System.CommandLine;
using RealtimeSleep.Lab.Measuring;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class FeaturesCommand()
    : ToolCommand("features", "Write features as CSV, with a row for each segment, epoch or BOLD window.", 10)
{
    private readonly Argument<string> _input = new("INPUT") { Description = StudyFlags.InputHelp };
    private readonly Option<string?> _output = Flags.Text("--out", "FILE", "Where to write, in place of standard output.");
    private readonly StudyFlags _study = new();

    public override IEnumerable<Symbol> Parameters => [_input, _output, .. _study.Options];

    public override Task RunAsync(Invocation call)
    {
        Request request = _study.ReadRequest(call.Arguments, Purpose.Table);
        request = request.Sets is [FeatureSet.Presleep] ? request with { Purpose = Purpose.Presleep } : request;
        string? output = call.Arguments.GetValue(_output);
        var study = _study.Open(call, call.Arguments.GetRequiredValue(_input), output);
        FeatureTable table = _study.ReadTable(call, study, request, new Workers(call.Terminal, call.Stop));
        if (output is null)
        {
            FeatureCsv.Write(table, call.Terminal.Output);
            return Task.CompletedTask;
        }

        OutputFile.Write(output, file =>
        {
            using var writer = new StreamWriter(file, leaveOpen: true);
            FeatureCsv.Write(table, writer);
        });
        call.Terminal.Notify($"Wrote {table.Rows.Count:N0} rows of {table.Columns.Length} features to {output}.");
        return Task.CompletedTask;
    }
}
