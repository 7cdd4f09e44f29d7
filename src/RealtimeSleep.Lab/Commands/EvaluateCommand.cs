using System.CommandLine;
using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Pages;
using RealtimeSleep.Lab.Preparing;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class EvaluateCommand()
    : ToolCommand("evaluate", "Compare classifiers on people left out, and in the papers' own split.", 20)
{
    private readonly Option<string?> _classifiers =
        Flags.Text("--classifier", "NAMES", $"Some of {LearningFlags.LearnerNames}. Default: all.");
    private readonly Option<string?> _resample =
        LearningFlags.Optional(Flags.Text("--resample", "on|off|both", "SMOTE-Tomek. Default: both."));
    private readonly Option<bool> _json = new("--json") { Description = "Write an array of rows in place of the table." };
    private readonly Option<string?> _html = Flags.Text("--html", "FILE", "Also write a report with plots.");
    private readonly LearningFlags _learning = new(LearningFlags.EvaluatedRows);
    private readonly StudyFlags _study = new();

    private enum Resampling
    {
        On,
        Off,
        Both,
    }

    public override IEnumerable<Symbol> Parameters =>
        [_learning.Task, _learning.Input, _json, _html, _classifiers, _resample, .. _learning.Options, .. _study.Options];

    public override Task RunAsync(Invocation call)
    {
        ParseResult arguments = call.Arguments;
        Target target = StudyFlags.TargetNamed(arguments.GetRequiredValue(_learning.Task));
        (string input, string? html) = (arguments.GetRequiredValue(_learning.Input), arguments.GetValue(_html));
        (Learner[] learners, Recipe[] recipes, int folds) =
            (ReadLearners(call), ReadRecipes(arguments), _learning.ReadFolds(arguments));
        var workers = new Workers(call.Terminal, call.Stop);
        Dataset data = _study.ReadDataset(call, _study.Open(call, input, html), target, workers);
        var evaluation = Evaluation.Run(data, learners, recipes, folds, workers);
        if (arguments.GetValue(_json))
        {
            foreach (string note in evaluation.Notes)
                call.Terminal.Notify(note);
            JsonOutput.Write(EvaluationReport.ToJson(evaluation), call.Terminal.Output);
        }
        else
        {
            EvaluationReport.WriteText(evaluation, call.Terminal.Output);
        }

        if (html is not null)
            EvaluationReport.ToPage(evaluation, input).Save(html);
        return Task.CompletedTask;
    }

    private Learner[] ReadLearners(Invocation call)
    {
        Learner[] named = [.. call.Arguments.List(_classifiers).Select(LearningFlags.LearnerNamed).Distinct()];
        List<Learner> usable = [];
        foreach (Learner learner in named.Length > 0 ? named : Learner.All)
        {
            if (learner.FindObstacle() is not { } obstacle)
                usable.Add(learner);
            else if (named.Length > 0)
                throw new MonitorException(obstacle);
            else
                call.Terminal.Notify($"Skipped {learner.Name}: {obstacle}");
        }

        return [.. usable];
    }

    private Recipe[] ReadRecipes(ParseResult arguments)
    {
        Recipe plain = _learning.ReadRecipe(arguments), resampled = plain with { Resampled = true };
        string choice = arguments.GetValue(_resample) ?? (arguments.GetResult(_resample) is null ? "both" : "on");
        return Flags.Choose<Resampling>(_resample.Name, choice) switch
        {
            Resampling.On => [resampled],
            Resampling.Off => [plain],
            _ => [plain, resampled],
        };
    }
}
