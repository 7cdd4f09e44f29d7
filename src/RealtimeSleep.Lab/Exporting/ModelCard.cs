using System.Net;
using RealtimeSleep.Lab.Evaluating;
using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Preparing;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.LabModels;

namespace RealtimeSleep.Lab.Exporting;

/// <summary>What a trained model is, what it learnt from, how it does on people left out, and its limits.</summary>
/// <param name="Data">What it learnt from.</param>
/// <param name="Learner">Its classifier.</param>
/// <param name="Recipe">The steps before that.</param>
/// <param name="Export">Its file.</param>
/// <param name="Evaluation">Null if there is only one person.</param>
internal sealed record ModelCard(Dataset Data, Learner Learner, Recipe Recipe, ModelExport Export, Evaluation? Evaluation)
{
    public string? Credit { get; init; }

    /// <summary>Sentences that whoever runs the model must know.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Evaluation?.Outcomes[0].Estimate(confusion => confusion.BalancedAccuracy) is not { } score)
            yield return "It learnt from one person, and was never tested on another.";
        else if (!(score.Low > 1.0 / Evaluation.Classes.Length))
            yield return $"On people left out it is not shown to beat chance: its balanced accuracy is {score}.";
        if (Data.Target.Classes.Where((_, label) => !Data.Examples.Labels.Contains(label)).ToList() is { Count: > 0 } unseen)
            yield return $"It saw no {string.Join(", ", unseen)}, and never predicts {(unseen.Count > 1 ? "them" : "it")}.";
        if (Data.Target == Target.Stages && Data.Examples.Labels.Distinct().Count() < Data.Target.Classes.Length)
            yield return "Live, it may take sleep that it never saw for wake, so run it with --observe or with no devices.";
        if (Export.Inputs.FirstOrDefault(name => !FeatureLayout.Knows(name)) is { } foreign)
        {
            yield return $"It reads features that the monitor does not compute, such as {foreign}, so it cannot run live.";
        }
        else if (new FeatureLayout(Export.Inputs).DelaySeconds is > 0 and var delay)
        {
            yield return $"Its heart features are centred on the epoch, so live it needs a heart signal and answers {delay} s "
                + "late.";
        }

        if (Learner.KeepsRows)
            yield return "The file holds feature rows of the people it learnt from. Share it only as you would share their data.";
    }

    public string ToMarkdown(string source, int rowsLearnt, Agreement agreement) => $"""
        # {Learner.Name} for {(Data.Target == Target.Sws ? "the night's slow-wave sleep class" : "sleep stages")}

        It is {Learner.Description}. Features are {Recipe.Describe()}. Seed {Recipe.Seed}.

        ## Data

        {Plain(source)}: {Data.Describe()} The classifier learnt from {rowsLearnt:N0} rows, after any sampling and resampling.

        Credit: {Plain(Credit ?? "not given")}

        ## Inputs and output

        One row for each {(Export.ReadsSegments ? "5-s segment" : "30-s epoch or BOLD window")}, with NaN for what is not known:
        {Plain(string.Join(", ", Export.Inputs))}.

        The output is the probabilities of {string.Join(", ", Data.Target.Classes)}. {agreement}

        ## Figures

        {Figures()}

        ## Limits

        {string.Concat(Warnings().Select(warning => $"- {Plain(warning)}\n"))}- Its probabilities are not calibrated.
        - Other equipment, electrodes or kinds of people than those it learnt from may give far worse results.
        - It is not a medical device.

        """;

    // Markdown passes HTML through and makes links of brackets.
    private static string Plain(string text) =>
        WebUtility.HtmlEncode(Printable.Of(text)).Replace("](", "] (", StringComparison.Ordinal);

    private string Figures()
    {
        if (Evaluation is null)
            return "None: one person cannot be left out.";
        string[][] table = EvaluationReport.ScoreTable(Evaluation);
        string[][] rows = [table[0], [.. table[0].Select(_ => "---")], .. table[1..]];
        string lines = string.Join('\n', rows.Select(row => $"| {string.Join(" | ", row)} |"));
        return string.Join("\n\n", Evaluation.Notes.Skip(1).Prepend(lines));
    }
}
