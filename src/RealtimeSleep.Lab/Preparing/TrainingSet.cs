using RealtimeSleep.Lab.Learning;

namespace RealtimeSleep.Lab.Preparing;

/// <summary>The steps before a classifier.</summary>
/// <param name="Seed">For every random choice.</param>
/// <param name="MostRows">The most rows that are prepared, and that a classifier gets after resampling.</param>
internal sealed record Recipe(int Seed, int MostRows)
{
    public bool Resampled { get; init; }

    public int? MrmrCount { get; init; }

    public double? PcaVarianceShare { get; init; }

    public string Describe() => "standardised"
        + (MrmrCount is { } count ? $", the best {count} by mRMR" : "")
        + (PcaVarianceShare is { } share ? $", reduced by PCA to {100 * share:0.#} % of variance" : "")
        + (Resampled ? ", resampled by SMOTE-Tomek" : "");
}

/// <summary>Rows made ready for classifiers. All that is fitted is fitted here, on the rows given and no others.</summary>
internal sealed class TrainingSet
{
    private readonly Recipe _recipe;
    private readonly int[] _classes;

    public TrainingSet(Examples training, Recipe recipe)
    {
        _recipe = recipe;
        training = training.AtMost(recipe.MostRows, recipe.Seed);
        Preparation = Preparation.Fit(training, recipe.MrmrCount, recipe.PcaVarianceShare);
        _classes = [.. training.Labels.Distinct().Order()];
        var prepared = new Examples(
            Preparation.Apply(training.Rows), Array.ConvertAll(training.Labels, label => Array.IndexOf(_classes, label)));
        prepared = recipe.Resampled ? SmoteTomek.Resample(prepared, recipe.Seed) : prepared;
        OfferedRows = prepared.Count;
        Prepared = prepared.AtMost(recipe.MostRows, recipe.Seed);
    }

    public Preparation Preparation { get; }

    /// <summary>Its classes are numbered anew, so that each occurs.</summary>
    public Examples Prepared { get; }

    /// <summary>How many rows resampling left, before they were cut to the limit again.</summary>
    public int OfferedRows { get; }

    public FittedModel Fit(Learner learner, int classCount)
    {
        Examples examples = Prepared.AtMost(learner.MostRows, _recipe.Seed);
        bool nothingToLearn = _classes.Length < 2 || examples.Rows.All(row => row.SequenceEqual(examples.Rows[0]));
        IClassifier classifier =
            nothingToLearn ? LinearClassifier.FitDiscriminant(examples) : learner.Fit(examples, _recipe.Seed);
        return new FittedModel(Preparation, classifier, _classes, classCount) { RowsLearnt = examples.Count };
    }
}
