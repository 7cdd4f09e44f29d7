namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>Fits the elastic net at the λ whose BIC, summed over both parts of 20 random 70/30 splits, is least.</summary>
internal static class PenaltyChoice
{
    private const int Lambdas = 20;
    private const double SmallestShare = 0.01;
    private const int Splits = 20;
    private const double LearningShare = 0.7;

    public static SparseModel Fit(Design design, int[] rows, int seed, CancellationToken stop)
    {
        var scaling = Scaling.Of(design, rows);
        var net = new ElasticNet(design, scaling, rows);
        double[] path = Path(net.NullLambda);
        var random = new Random(seed);
        int[][] shuffles = [.. Enumerable.Range(0, Splits).Select(_ => Shuffled(rows, random))];
        var scores = new double[Splits][];
        var options =
            new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Math.Min(4, Environment.ProcessorCount) };
        Parallel.For(0, Splits, options, split => scores[split] = Score(design, scaling, shuffles[split], path));
        int best = Enumerable.Range(0, Lambdas).MinBy(index => scores.Sum(split => split[index]));
        return path.Take(best + 1).Select(net.Fit).ToArray()[^1];
    }

    /// <summary>From just under the λ that gives the null model down to 1 % of that.</summary>
    public static double[] Path(double nullLambda) =>
        [.. Enumerable.Range(0, Lambdas).Select(index => 0.999 * nullLambda * Math.Pow(SmallestShare, index / (Lambdas - 1.0)))];

    /// <summary>
    /// n ln(mean squared error) + df ln n, with the error in SDs of the training fold's BOLD. n counts volumes: the rows between
    /// them are interpolated, and taken for evidence they would have the smallest λ win and the model fit the noise.
    /// </summary>
    public static double Bic(Design design, SparseModel model, double[] prediction, int[] rows)
    {
        double error = rows.Average(row => Math.Pow((design.Target[row] - prediction[row]) * model.Scaling.Target.Scale, 2));
        double volumes = Math.Max(2, rows.Length / design.RowsPerVolume);
        return volumes * Math.Log(error) + model.DegreesOfFreedom * Math.Log(volumes);
    }

    public static int[] Shuffled(int[] rows, Random random)
    {
        int[] shuffled = [.. rows];
        random.Shuffle(shuffled);
        return shuffled;
    }

    private static double[] Score(Design design, Scaling scaling, int[] shuffled, double[] path)
    {
        int cut = (int)Math.Round(LearningShare * shuffled.Length);
        int[] learning = [.. shuffled[..cut].Order()], validation = shuffled[cut..];
        var net = new ElasticNet(design, scaling, learning);
        return
        [
            .. from model in path.Select(net.Fit)
               let prediction = model.Predict(design)
               select Bic(design, model, prediction, learning) + Bic(design, model, prediction, validation),
        ];
    }
}
