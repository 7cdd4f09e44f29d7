using System.CommandLine;
using System.Text;
using RealtimeSleep.Lab.Correlating;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class CorrelateCommand() : ToolCommand("correlate", "Correlate EEG channels with BOLD regions across people.", 60)
{
    private readonly Argument<string[]> _tables = new("TABLES")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "Tables from 'features --set complexity': one with EEG and BOLD, or some of each.",
    };

    private readonly Option<string?>
        _stages = Flags.Text("--stages", "STAGES", "Only the rows of these stages, such as N1,N2."),
        _output = Flags.Text("--out", "FILE", "Where to write the CSV, in place of standard output."),
        _html = Flags.Text("--html", "FILE", "Also write clustered heat maps.");

    public override IEnumerable<Symbol> Parameters => [_tables, _stages, _output, _html];

    public override Task RunAsync(Invocation call)
    {
        string[] paths = call.Arguments.GetRequiredValue(_tables);
        (string? output, string? html) = (call.Arguments.GetValue(_output), call.Arguments.GetValue(_html));
        OutputFile.Check(output, paths);
        OutputFile.Check(html, [.. paths, output]);
        CorrelationMatrix[] matrices = CorrelationMatrix.AllOf(Read(call, paths));
        Check(matrices);

        string csv = CorrelationMatrix.CsvHeader + string.Concat(matrices.SelectMany(matrix => matrix.ToCsv()));
        if (output is null)
            call.Terminal.Output.Write(csv);
        else
            OutputFile.Write(output, Encoding.UTF8.GetBytes(csv));
        if (html is not null)
            CorrelationPage.Of(matrices).Save(html);
        return Task.CompletedTask;
    }

    private FeatureTable Read(Invocation call, string[] paths)
    {
        SleepStage[] stages =
        [
            .. call.Arguments.List(_stages)
                .Select(name => Flags.Choose(_stages.Name, name, Enum.GetValues<SleepStage>(), SleepStages.ToLabel)),
        ];
        var table = FeatureTable.Stack([.. paths.Select(path => ReadOne(path, call.Terminal.Notify))]);
        table = table.Where(row => stages.Length == 0 || stages.Contains(row.Stage));
        string[] Subjects(bool bold)
        {
            int[] columns = [.. Enumerable.Range(0, table.Columns.Length)
                .Where(column => FeatureTable.IsBold(table.Columns[column]) == bold)];
            return [.. table.Rows.Where(row => columns.Any(column => double.IsFinite(row.Values[column])))
                .Select(row => row.Subject).Distinct()];
        }

        (string[] withEeg, string[] withBold) = (Subjects(bold: false), Subjects(bold: true));
        if (withEeg.Union(withBold).Except(withEeg.Intersect(withBold)).ToList() is { Count: > 0 } unpaired)
            call.Terminal.Notify($"Left out, for want of EEG or of BOLD: {string.Join(", ", unpaired)}.");
        return table;
    }

    private static FeatureTable ReadOne(string path, Action<string> notify)
    {
        FeatureTable table = FeatureCsv.Read(path, notify);
        return table.Rows.Any(row => row.Subject == "")
            ? throw new MonitorException(
                $"{path} has rows without a subject, so they cannot be paired. Fill in its subject column.")
            : table;
    }

    private static void Check(CorrelationMatrix[] matrices)
    {
        if (matrices.Length == 0)
        {
            throw new MonitorException("No feature is there for both EEG and BOLD, as F3:sampEn and bold:LPCC:sampEn would be. "
                + "Make the tables with 'features --set complexity'.");
        }

        int people = matrices.SelectMany(matrix => matrix.Cells).SelectMany(row => row).Max(cell => cell.People);
        if (people < RankCorrelation.FewestPeople)
        {
            throw new MonitorException($"{people} people have both EEG and BOLD, and {RankCorrelation.FewestPeople} are needed. "
                + "Check that the subjects are spelled alike in both, and have rows of any --stages.");
        }
    }
}
