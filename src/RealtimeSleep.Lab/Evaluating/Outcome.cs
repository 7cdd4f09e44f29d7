using MathNet.Numerics.Statistics;

namespace RealtimeSleep.Lab.Evaluating;

/// <summary>A score with its 95 % interval.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    public override string ToString() =>
        double.IsNaN(Value) ? "-" : $"{Round(Value):0.00} [{Round(Low):0.00}, {Round(High):0.00}]";

    private static double Round(double score) => Math.Round(score, 2) + 0.0;
}

/// <summary>How one classifier did in one split, over all folds.</summary>
internal sealed record Outcome(string Classifier, bool Resampled, string Split, Confusion Confusion, Confusion[] Replicates)
{
    private const int ReplicateCount = 1000;

    public string Title => Resampled ? $"{Classifier}, resampled" : Classifier;

    /// <summary>Draws people with replacement, since one person's rows are not independent.</summary>
    public static Confusion[] Bootstrap(Confusion[] people, int classCount, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, ReplicateCount)
            .Select(_ => Confusion.Sum(classCount, random.GetItems(people, people.Length)))];
    }

    public Estimate Estimate(Func<Confusion, double> score)
    {
        double[] replicated = [.. Replicates.Select(score).Where(double.IsFinite).Order()];
        return new Estimate(score(Confusion), SortedArrayStatistics.Quantile(replicated, 0.025),
            SortedArrayStatistics.Quantile(replicated, 0.975));
    }
}
