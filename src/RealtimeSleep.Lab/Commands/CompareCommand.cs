using System.CommandLine;
using RealtimeSleep.Lab.Comparing;
using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Pages;
using RealtimeSleep.Lab.Studies;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class CompareCommand() : ToolCommand("compare", "Test each feature between SWS classes, or across stages.", 30)
{
    private readonly Argument<string[]> _words = new("[sws|stages] INPUT")
    {
        Arity = new ArgumentArity(1, 2),
        Description = $"{StudyFlags.InputHelp} With no task, it is whichever the input has labels for.",
    };

    private readonly Option<bool> _json = new("--json") { Description = "Write an array of rows in place of the table." };
    private readonly Option<string?> _html = Flags.Text("--html", "FILE", "Also write a report with plots.");
    private readonly StudyFlags _study = new();

    public override IEnumerable<Symbol> Parameters => [_words, _json, _html, .. _study.Options];

    public override Task RunAsync(Invocation call)
    {
        string[] words = call.Arguments.GetRequiredValue(_words);
        (Target? named, string? html) =
            (words.Length > 1 ? StudyFlags.TargetNamed(words[0]) : null, call.Arguments.GetValue(_html));
        Study study = _study.Open(call, words[^1], html);
        Target target = named ?? Labelled(study);
        FeatureTable table = _study.ReadLabelled(call, study, target, new Workers(call.Terminal, call.Stop));
        Comparison comparison = target == Target.Sws ? Comparison.BetweenSwsClasses(table) : Comparison.AcrossStages(table);
        if (call.Arguments.GetValue(_json))
        {
            call.Terminal.Notify(comparison.Note);
            JsonOutput.Write(ComparisonReport.ToJson(comparison), call.Terminal.Output);
        }
        else
        {
            ComparisonReport.WriteText(comparison, call.Terminal.Output);
        }

        if (html is not null)
            ComparisonReport.ToPage(comparison, words[^1]).Save(html);
        return Task.CompletedTask;
    }

    private static Target Labelled(Study study)
    {
        bool ofNights = study is { IsOneFile: true, Entries: [{ Path: { } path }] } && FileKinds.Of(path) == FileKind.Features
            ? !FeatureCsv.Read(path).Rows.Any(row => row.Stage.IsSleep())
            : study.Entries.Any(entry => !double.IsNaN(entry.N3Percent));
        return ofNights ? Target.Sws : Target.Stages;
    }
}
