using System.Collections.Concurrent;
using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Preparing;
using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab.Evaluating;

/// <summary>Cross-validation of some classifiers, by subject and by segment.</summary>
/// <param name="Data">What was evaluated.</param>
/// <param name="Outcomes">By classifier, then resampling, then split.</param>
/// <param name="Notes">Sentences on how it was done, and on what was subsampled.</param>
internal sealed record Evaluation(Dataset Data, IReadOnlyList<Outcome> Outcomes, IReadOnlyList<string> Notes)
{
    private const int TestedPerTrainingRow = 5;

    /// <summary>The classes that occur.</summary>
    public int[] Classes { get; } = [.. Data.Examples.Labels.Distinct().Order()];

    public int TestedRows => (int)Classes.Sum(Outcomes[0].Confusion.Support);

    public static Evaluation Run(
        Dataset data, IReadOnlyList<Learner> learners, IReadOnlyList<Recipe> recipes, int subjectFolds, Workers workers)
    {
        if (data.SubjectCount < 2)
        {
            throw new MonitorException(
                "All rows are of one person, so nobody can be left out. Give an index with two or more subjects.");
        }

        Recipe plain = recipes[0] with { Resampled = false };
        Split[] splits = [Split.BySubject(data, subjectFolds, plain.Seed), Split.BySegment(data, plain.Seed)];
        int[] tested = data.Examples.Sample((int)Math.Min(int.MaxValue, (long)TestedPerTrainingRow * plain.MostRows), plain.Seed);
        var predictions = (from learner in learners from recipe in recipes from split in splits select (learner, recipe, split))
            .ToDictionary(run => run, _ => new int[data.Examples.Count]);
        ConcurrentDictionary<string, int> cut = [];
        var folds = from recipe in recipes
                    from split in splits
                    from fold in Enumerable.Range(0, split.FoldCount)
                    select (recipe, split, fold);
        workers.Run("Testing folds", [.. folds], job =>
        {
            int[] rows = [.. tested.Where(row => job.split.FoldOfRow[row] == job.fold)];
            TrainingSet training = Prepare(data, job.split, job.fold, job.recipe);
            foreach (Learner learner in rows.Length > 0 ? learners : [])
            {
                workers.Stop.ThrowIfCancellationRequested();
                FittedModel model = training.Fit(learner, data.Target.Classes.Length);
                if (model.RowsLearnt < training.Prepared.Count)
                    cut[learner.Name] = learner.MostRows;
                foreach ((int row, double[] probabilities) in rows.Zip(model.Predict(data.Examples.Pick(rows).Rows)))
                    predictions[(learner, job.recipe, job.split)][row] = FittedModel.Likeliest(probabilities);
            }

            if (Math.Max(training.OfferedRows, job.split.FoldOfRow.Count(fold => fold != job.fold)) > plain.MostRows)
                cut["every classifier"] = plain.MostRows;
        });
        return new Evaluation(
            data,
            [.. predictions.Select(run => Score(data, tested, run.Value, run.Key.learner, run.Key.recipe, run.Key.split))],
            [.. DescribeMethod(data, splits, plain), .. DescribeSampling(cut, tested.Length, data.Examples.Count)]);
    }

    /// <summary>The one door through which rows reach anything that is fitted.</summary>
    public static TrainingSet Prepare(Dataset data, Split split, int fold, Recipe recipe) =>
        new(data.Examples.Pick([.. Enumerable.Range(0, data.Examples.Count).Where(row => split.FoldOfRow[row] != fold)]), recipe);

    private static Outcome Score(Dataset data, int[] tested, int[] predicted, Learner learner, Recipe recipe, Split split)
    {
        int classCount = data.Target.Classes.Length;
        Confusion[] people = [.. tested.GroupBy(row => data.Subjects[row]).Select(rows =>
        {
            var confusion = new Confusion(classCount);
            foreach (int row in rows)
                confusion.Add(data.Examples.Labels[row], predicted[row]);
            return confusion;
        })];
        return new Outcome(
            learner.Name, recipe.Resampled, split.Name, Confusion.Sum(classCount, people),
            Outcome.Bootstrap(people, classCount, recipe.Seed));
    }

    private static string[] DescribeMethod(Dataset data, Split[] splits, Recipe recipe) =>
    [
        $"{data.Describe()} Chance is a balanced accuracy of {1.0 / data.Examples.Labels.Distinct().Count():0.00}.",
        $"subject: {splits[0].FoldCount} folds of whole people. This is the headline: how a classifier does on someone new.",
        $"segment: {splits[1].FoldCount} folds of random rows, as the papers split. It is optimistic, as each person is on both "
            + "sides.",
        $"Inside each training fold, features were {recipe.Describe()}. Brackets are 95 % intervals from resampling people. "
            + $"Seed {recipe.Seed}.",
    ];

    private static IEnumerable<string> DescribeSampling(ConcurrentDictionary<string, int> cut, int tested, int all)
    {
        foreach ((string who, int most) in cut.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            yield return $"Subsampled: {who} learnt from at most {most:N0} random rows of a fold.";
        if (tested < all)
            yield return $"Subsampled: {tested:N0} random rows of the {all:N0} were tested.";
        if (cut.ContainsKey("every classifier") || tested < all)
            yield return "Raise --max-rows to use more.";
    }
}
