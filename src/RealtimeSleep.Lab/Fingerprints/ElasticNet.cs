using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>
/// Minimises |y - Xw - b|² / 2n + λ (α |w|₁ + (1 - α) |w|² / 2) over some rows, as scikit-learn's ElasticNet does. Coordinate
/// descent runs on a working set, which grows until no other regressor would move from zero. So the design is never copied, and
/// each fit of a path starts from the one before. ML.NET's solvers give no path, and stop far from the optimum.
/// </summary>
internal sealed class ElasticNet
{
    public const double Alpha = 0.5;
    private const int MostAdmittedAtOnce = 48;
    private const int MostSweeps = 100_000;

    private readonly Design _design;
    private readonly Scaling _scaling;
    private readonly int[] _rows;
    private readonly double _tolerance, _targetMean;
    private readonly double[] _target, _pull;
    private readonly List<Member> _members = [];
    private readonly HashSet<int> _admitted = [];

    // Of each member: its weight, and its covariance with the residual.
    private readonly List<double> _weights = [], _covariances = [];

    /// <param name="design">The whole problem.</param>
    /// <param name="scaling">The standardisation of the training fold, of which the rows may be a part.</param>
    /// <param name="rows">The rows to fit.</param>
    /// <param name="tolerance">Descent ends when no weight moves by more than this share of λ.</param>
    public ElasticNet(Design design, Scaling scaling, int[] rows, double tolerance = 1e-3)
    {
        (_design, _scaling, _rows, _tolerance) = (design, scaling, rows, tolerance);
        (_target, _targetMean) = Centre(design.Target, scaling.Target);
        _pull = new double[design.Columns.Length];
        MeasurePull();
        NullLambda = _pull.Max(Math.Abs) / Alpha;
    }

    /// <summary>The smallest λ at which every weight is zero.</summary>
    public double NullLambda { get; }

    /// <summary>Fits at one λ. It is fastest from large to small.</summary>
    public SparseModel Fit(double lambda)
    {
        Admit(lambda);
        do
        {
            Descend(lambda);
            MeasurePull();
        }
        while (Admit(lambda));

        (int, double)[] terms =
            [.. _members.Select(member => member.Regressor).Zip(_weights).Where(term => term.Second != 0).Order()];
        double intercept = _targetMean - _members.Zip(_weights).Sum(pair => pair.First.Mean * pair.Second);
        return new SparseModel(_scaling, terms, intercept, lambda, DegreesOfFreedom(ridge: lambda * (1 - Alpha)));
    }

    /// <summary>The trace of G (G + ridge I)⁻¹, G being the covariances of the regressors in use (Zou, 2005).</summary>
    private double DegreesOfFreedom(double ridge)
    {
        // Row by row, the inverse of the Cholesky factor of G + ridge I. Its squares sum to tr (G + ridge I)⁻¹.
        int[] used = [.. Enumerable.Range(0, _weights.Count).Where(j => _weights[j] != 0)];
        List<double[]> inverse = [];
        foreach (int j in used)
        {
            double[] gram = [.. used.Take(inverse.Count).Select(k => _members[j].Gram[k])], row = new double[inverse.Count + 1];
            double pivot = _members[j].Gram[j] + ridge;
            foreach (double[] earlier in inverse)
            {
                double factor = TensorPrimitives.Dot<double>(earlier, gram.AsSpan(0, earlier.Length));
                TensorPrimitives.MultiplyAdd<double>(earlier, -factor, row.AsSpan(0, earlier.Length), row);
                pivot -= factor * factor;
            }
            row[^1] = 1;
            TensorPrimitives.Divide(row, Math.Sqrt(pivot), row);
            inverse.Add(row);
        }
        return used.Length - ridge * inverse.Sum(row => TensorPrimitives.SumOfSquares<double>(row));
    }

    private void Descend(double lambda)
    {
        Span<double> weights = CollectionsMarshal.AsSpan(_weights), covariances = CollectionsMarshal.AsSpan(_covariances);
        double largestStep = double.MaxValue;
        for (int sweep = 0; sweep < MostSweeps && largestStep > _tolerance * lambda; sweep++)
        {
            largestStep = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                ReadOnlySpan<double> gram = CollectionsMarshal.AsSpan(_members[j].Gram);
                double alone = covariances[j] + gram[j] * weights[j];
                double weight =
                    Math.CopySign(Math.Max(0, Math.Abs(alone) - lambda * Alpha), alone) / (gram[j] + lambda * (1 - Alpha));
                if (weight == weights[j])
                    continue;
                TensorPrimitives.MultiplyAdd(gram, weights[j] - weight, covariances, covariances);
                largestStep = Math.Max(largestStep, Math.Abs(weight - weights[j]));
                weights[j] = weight;
            }
        }
    }

    /// <summary>Finds the covariance with the residual of each regressor outside the working set.</summary>
    private void MeasurePull()
    {
        double[] residual = [.. _target], overAllRows = new double[_design.Target.Length];
        foreach ((Member member, double weight) in _members.Zip(_weights).Where(pair => pair.Second != 0))
            TensorPrimitives.MultiplyAdd<double>(member.Values, -weight, residual, residual);
        for (int i = 0; i < _rows.Length; i++)
            overAllRows[_rows[i]] = residual[i] / _rows.Length;

        // The residual sums to zero, so a column need not be centred.
        for (int regressor = 0; regressor < _pull.Length; regressor++)
        {
            _pull[regressor] = _admitted.Contains(regressor)
                ? 0
                : TensorPrimitives.Dot<double>(_design.Columns[regressor], overAllRows) * _scaling.Columns[regressor].Scale;
        }
    }

    private bool Admit(double lambda)
    {
        int[] pulled =
        [
            .. Enumerable.Range(0, _pull.Length).Where(regressor => Math.Abs(_pull[regressor]) > lambda * Alpha)
                .OrderByDescending(regressor => Math.Abs(_pull[regressor])).Take(MostAdmittedAtOnce),
        ];
        foreach (int regressor in pulled)
        {
            (double[] values, double mean) = Centre(_design.Columns[regressor], _scaling.Columns[regressor]);
            var added = new Member(regressor, values, mean, []);
            _members.Add(added);
            foreach (Member member in _members)
            {
                added.Gram.Add(TensorPrimitives.Dot<double>(member.Values, values) / _rows.Length);
                if (member.Regressor != regressor)
                    member.Gram.Add(added.Gram[^1]);
            }
            _admitted.Add(regressor);
            _weights.Add(0);
            _covariances.Add(_pull[regressor]);
        }
        return pulled.Length > 0;
    }

    private (double[] Values, double Mean) Centre(double[] series, Spread spread)
    {
        double[] values = Array.ConvertAll(_rows, row => spread.Standardise(series[row]));
        double mean = values.Average();
        TensorPrimitives.Subtract(values, mean, values);
        return (values, mean);
    }

    /// <summary>A regressor of the working set: its centred values, and its covariance with each member.</summary>
    private sealed record Member(int Regressor, double[] Values, double Mean, List<double> Gram);
}
