using System.CommandLine;
using System.Text;
using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Exporting;
using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Preparing;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class TrainCommand()
    : ToolCommand("train", "Fit one classifier on all the data, and export it as ONNX with its card.", 40)
{
    private const int UsualMostRows = 50_000;

    private readonly Option<string?> _classifier =
        Flags.Text("--classifier", "NAME", $"One of {LearningFlags.LearnerNames}. Default: forest.");
    private readonly Option<string> _output =
        new("--out") { HelpName = "FILE", Description = "The model. Its card goes beside it.", Required = true };
    private readonly Option<bool> _resample = new("--resample") { Description = "Balance the classes with SMOTE-Tomek." };
    private readonly Option<string?> _credit = Flags.Text("--credit", "TEXT", "Whose data it is, for the card.");
    private readonly LearningFlags _learning = new(UsualMostRows);
    private readonly StudyFlags _study = new();

    public override IEnumerable<Symbol> Parameters =>
        [_learning.Task, _learning.Input, _output, _classifier, _resample, _credit, .. _learning.Options, .. _study.Options];

    public override Task RunAsync(Invocation call)
    {
        ParseResult arguments = call.Arguments;
        Target target = StudyFlags.TargetNamed(arguments.GetRequiredValue(_learning.Task));
        Learner learner = LearningFlags.LearnerNamed(arguments.GetValue(_classifier) ?? "forest");
        if (learner.FindObstacle() is { } obstacle)
            throw new MonitorException(obstacle);
        Recipe recipe = _learning.ReadRecipe(arguments) with { Resampled = arguments.GetValue(_resample) };
        int folds = _learning.ReadFolds(arguments);
        (string input, string output) = (arguments.GetRequiredValue(_learning.Input), arguments.GetRequiredValue(_output));
        var workers = new Workers(call.Terminal, call.Stop);
        Dataset data = _study.ReadDataset(call, _study.Open(call, input, output, CardPath(output)), target, workers);

        Evaluation? evaluation = data.SubjectCount < 2
            ? null
            : Evaluation.Run(data, [learner], [_learning.ForEvaluation(arguments, recipe)], folds, workers);
        workers.Report("Fitting the model");
        FittedModel model = new TrainingSet(data.Examples, recipe).Fit(learner, target.Classes.Length);
        var export = new ModelExport(data, model);
        var card = new ModelCard(data, learner, recipe, export, evaluation) { Credit = arguments.GetValue(_credit) };
        Save(call, card, Path.GetFileName(Path.TrimEndingDirectorySeparator(input)), model.RowsLearnt, output);
        return Task.CompletedTask;
    }

    private static string CardPath(string model) => Path.ChangeExtension(model, ".card.md");

    private static void Save(Invocation call, ModelCard card, string source, int rowsLearnt, string output)
    {
        Agreement agreement = card.Export.Check(card.Export.Build(card: ""));
        if (!agreement.Holds)
            throw new MonitorException($"{agreement} Nothing was written. Try --pca, or another classifier.");
        call.Stop.ThrowIfCancellationRequested();
        string text = card.ToMarkdown(source, rowsLearnt, agreement);
        OutputFile.Write(output, card.Export.Build(text));
        OutputFile.Write(CardPath(output), Encoding.UTF8.GetBytes(text));

        TextWriter results = call.Terminal.Output;
        results.WriteLine($"{card.Data.Describe()} The classifier learnt from {rowsLearnt:N0} rows.");
        if (card.Evaluation is { } evaluation)
            results.Write(Pages.TextColumns.Align(EvaluationReport.ScoreTable(evaluation)));
        foreach (string line in card.Warnings().Prepend($"{agreement}").Append($"Wrote {output} and {CardPath(output)}."))
            results.WriteLine(Printable.Of(line));
    }
}
