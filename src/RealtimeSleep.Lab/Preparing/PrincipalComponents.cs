using MathNet.Numerics.LinearAlgebra;

namespace RealtimeSleep.Lab.Preparing;

/// <summary>Exact PCA. ML.NET's is randomised, and takes a rank and not a share of variance.</summary>
internal static class PrincipalComponents
{
    /// <summary>The fewest unit vectors that hold this share of the variance of centred rows, the largest first.</summary>
    public static double[][] Fit(float[][] centredRows, double varianceShare)
    {
        var rows =
            Matrix<double>.Build.Dense(centredRows.Length, centredRows[0].Length, (row, column) => centredRows[row][column]);
        var eigen = rows.TransposeThisAndMultiply(rows).Evd(Symmetricity.Symmetric);
        double wanted = varianceShare * eigen.EigenValues.Sum(value => value.Real), held = 0;
        List<double[]> components = [];
        foreach (int index in Enumerable.Range(0, rows.ColumnCount).OrderByDescending(index => eigen.EigenValues[index].Real))
        {
            components.Add(eigen.EigenVectors.Column(index).ToArray());
            held += eigen.EigenValues[index].Real;
            if (held >= wanted)
                break;
        }

        return [.. components];
    }
}
