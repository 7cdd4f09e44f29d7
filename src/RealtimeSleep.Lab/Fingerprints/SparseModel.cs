using System.Numerics.Tensors;

namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>A linear model from standardised regressors to standardised BOLD.</summary>
/// <param name="Scaling">What its training fold took for standard.</param>
/// <param name="Terms">The regressors whose weights are not zero, in rising order.</param>
/// <param name="Intercept">In SDs of BOLD.</param>
/// <param name="Lambda">The penalty at which it was fitted.</param>
/// <param name="DegreesOfFreedom">Fewer than its terms, since the ridge penalty ties correlated ones together.</param>
internal sealed record SparseModel(
    Scaling Scaling, (int Regressor, double Weight)[] Terms, double Intercept, double Lambda, double DegreesOfFreedom)
{
    /// <summary>The prediction for every row, in the BOLD signal's own units.</summary>
    public double[] Predict(Design design)
    {
        var prediction = new double[design.Target.Length];
        double constant = Scaling.Target.Mean + Scaling.Target.Sd * Intercept;
        foreach ((int regressor, double weight) in Terms)
        {
            double slope = Scaling.Target.Sd * weight * Scaling.Columns[regressor].Scale;
            TensorPrimitives.MultiplyAdd<double>(design.Columns[regressor], slope, prediction, prediction);
            constant -= slope * Scaling.Columns[regressor].Mean;
        }
        TensorPrimitives.Add(prediction, constant, prediction);
        return prediction;
    }
}
