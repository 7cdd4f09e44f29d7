namespace RealtimeSleep.Lab.Evaluating;

/// <summary>Counts by true and predicted class, and the scores that follow from them, as scikit-learn defines them.</summary>
internal sealed class Confusion(int classCount)
{
    private readonly long[] _counts = new long[classCount * classCount];

    public double Accuracy => Classes.Sum(label => this[label, label]) / Total;

    /// <summary>The mean recall of the classes that occur.</summary>
    public double BalancedAccuracy => Classes.Where(label => Support(label) > 0).Average(Recall);

    /// <summary>The mean F1 of the classes that occur or are predicted.</summary>
    public double MacroF1 => Classes.Where(label => Support(label) + Predicted(label) > 0).Average(F1);

    public double Kappa
    {
        get
        {
            double chance = Classes.Sum(label => Support(label) / Total * (Predicted(label) / Total));
            return (Accuracy - chance) / (1 - chance);
        }
    }

    private IEnumerable<int> Classes => Enumerable.Range(0, classCount);

    private double Total => _counts.Sum();

    public long this[int truth, int predicted] => _counts[(truth * classCount) + predicted];

    public static Confusion Sum(int classCount, IEnumerable<Confusion> parts)
    {
        var sum = new Confusion(classCount);
        foreach (Confusion part in parts)
            System.Numerics.Tensors.TensorPrimitives.Add<long>(sum._counts, part._counts, sum._counts);
        return sum;
    }

    public void Add(int truth, int predicted) => _counts[(truth * classCount) + predicted]++;

    public long Support(int label) => Classes.Sum(predicted => this[label, predicted]);

    public double Recall(int label) => (double)this[label, label] / Support(label);

    /// <summary>NaN for a class that is never predicted.</summary>
    public double Precision(int label) => (double)this[label, label] / Predicted(label);

    public double F1(int label) => 2.0 * this[label, label] / (Support(label) + Predicted(label));

    private long Predicted(int label) => Classes.Sum(truth => this[truth, label]);
}
