using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace RealtimeSleep.Lab.ShippedModels;

/// <summary>A row to learn from. Class 0 is the one whose probability rises with the score.</summary>
internal sealed record WeightedRow(double[] Values, int Class, double Weight);

/// <summary>
/// A proportional-odds model: P(class ≤ k) = logistic(intercept k + weights · values). With two classes it is logistic
/// regression.
/// </summary>
internal sealed record OrdinalRegression(double[] Weights, double[] Intercepts)
{
    /// <param name="rows">Every class must occur.</param>
    /// <param name="ridge">The penalty on half the squared weights of the standardised values.</param>
    public static OrdinalRegression Fit(IReadOnlyList<WeightedRow> rows, double ridge)
    {
        int width = rows[0].Values.Length;
        double total = rows.Sum(row => row.Weight);
        double[] means = Generate.Map(
            Generate.LinearRangeInt32(0, width - 1), column => rows.Sum(row => row.Weight * row.Values[column]) / total);
        double[] spreads = [.. means.Select((mean, column) =>
            Math.Sqrt(rows.Sum(row => row.Weight * Math.Pow(row.Values[column] - mean, 2)) / total) is > 0 and var spread
                ? spread
                : 1)];
        WeightedRow[] standard = [.. rows.Select(row => row with
        {
            Values = [.. row.Values.Select((value, column) => (value - means[column]) / spreads[column])],
        })];

        // The intercepts start in order, which keeps every class's probability positive.
        int cuts = rows.Max(row => row.Class);
        Vector<double> start = Vector<double>.Build.Dense(width + cuts, index => index < width ? 0 : index - width);
        Vector<double> best = new BfgsMinimizer(1e-7, 1e-10, 1e-12, maximumIterations: 1000)
            .FindMinimum(ObjectiveFunction.Gradient(point => Loss(point, standard, width, ridge, total)), start).MinimizingPoint;

        double[] weights = [.. spreads.Select((spread, column) => best[column] / spread)];
        double shift = weights.Zip(means, (weight, mean) => weight * mean).Sum();
        return new OrdinalRegression(weights, [.. best.Skip(width).Select(intercept => intercept - shift)]);
    }

    private static (double, Vector<double>) Loss(Vector<double> point, WeightedRow[] rows, int width, double ridge, double total)
    {
        Vector<double> gradient = Vector<double>.Build.Dense(point.Count, index => index < width ? ridge * point[index] : 0);
        double loss = gradient.DotProduct(point) / 2;
        foreach (WeightedRow row in rows)
        {
            double score = 0;
            for (int column = 0; column < width; column++)
                score += point[column] * row.Values[column];
            int above = width + row.Class;
            double upper = above < point.Count ? SpecialFunctions.Logistic(score + point[above]) : 1;
            double lower = row.Class > 0 ? SpecialFunctions.Logistic(score + point[above - 1]) : 0;
            double probability = Math.Max(upper - lower, 1e-12);
            loss -= row.Weight * Math.Log(probability);
            double byUpper = -row.Weight * upper * (1 - upper) / probability;
            double byLower = row.Weight * lower * (1 - lower) / probability;
            for (int column = 0; column < width; column++)
                gradient[column] += (byUpper + byLower) * row.Values[column];
            if (above < point.Count)
                gradient[above] += byUpper;
            if (row.Class > 0)
                gradient[above - 1] += byLower;
        }

        return (loss / total, gradient / total);
    }
}
