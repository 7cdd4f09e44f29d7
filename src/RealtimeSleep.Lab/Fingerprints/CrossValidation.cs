using MathNet.Numerics.Statistics;

namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>How well some rows were predicted by a model that never saw them.</summary>
/// <param name="Nmse">The squared error over the BOLD signal's variance: 0 is perfect, and 1 is no better than its mean.</param>
/// <param name="R">Pearson's correlation of prediction and BOLD.</param>
/// <param name="Bic">That of the test rows; for the whole, the mean of the folds'.</param>
/// <param name="DegreesOfFreedom">Those of the model; for the whole, the mean of the folds'.</param>
internal sealed record FitScore(double Nmse, double R, double Bic, double DegreesOfFreedom);

/// <summary>The outer validation of a fingerprint.</summary>
/// <param name="Prediction">Of each row, by the fold that left it out.</param>
/// <param name="Score">Over all rows together.</param>
/// <param name="Folds">Each fold's model and score.</param>
internal sealed record CrossValidation(double[] Prediction, FitScore Score, (SparseModel Model, FitScore Score)[] Folds)
{
    public static CrossValidation Run(Design design, FoldKind kind, int seed, Action<string> progress, CancellationToken stop)
    {
        OuterFold[] folds = OuterFolds.Make(kind, design.Target.Length, seed);
        var pooled = new double[design.Target.Length];
        List<(SparseModel Model, FitScore Score)> results = [];
        foreach ((int[] training, int[] test) in folds)
        {
            progress($"Fitting fold {results.Count + 1} of {folds.Length}.");
            SparseModel model = PenaltyChoice.Fit(design, training, seed, stop);
            double[] prediction = model.Predict(design);
            foreach (int row in test)
                pooled[row] = prediction[row];
            double testBic = PenaltyChoice.Bic(design, model, prediction, test);
            results.Add((model, Judge(design, prediction, test, testBic, model.DegreesOfFreedom)));
        }

        double bic = results.Average(fold => fold.Score.Bic), freedom = results.Average(fold => fold.Score.DegreesOfFreedom);
        return new CrossValidation(pooled, Judge(design, pooled, design.AllRows, bic, freedom), [.. results]);
    }

    /// <summary>The fingerprint: each regressor's mean weight over the folds that chose it, and how many did.</summary>
    public (int Regressor, double Weight, int Folds)[] MeanWeights() =>
    [
        .. from term in Folds.SelectMany(fold => fold.Model.Terms)
           group term.Weight by term.Regressor into weights
           select (weights.Key, weights.Average(), weights.Count()),
    ];

    private static FitScore Judge(Design design, double[] prediction, int[] rows, double bic, double freedom)
    {
        double error = rows.Average(row => Math.Pow(design.Target[row] - prediction[row], 2));
        double r = Correlation.Pearson(rows.Select(row => design.Target[row]), rows.Select(row => prediction[row]));
        return new FitScore(error / Math.Pow(Spread.Of(design.Target, rows).Sd, 2), r, bic, freedom);
    }
}
