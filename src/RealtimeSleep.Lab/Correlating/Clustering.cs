using System.Numerics.Tensors;

namespace RealtimeSleep.Lab.Correlating;

internal static class Clustering
{
    /// <summary>
    /// The leaves of an average-linkage tree on Euclidean distance, so that like profiles stand together. NaN is 0.
    /// </summary>
    public static int[] Order(IEnumerable<IEnumerable<double>> profiles)
    {
        double[][] points = [.. profiles.Select(profile => profile.Select(value => double.IsNaN(value) ? 0 : value).ToArray())];
        double[][] distances =
            [.. points.Select(one => Array.ConvertAll(points, other => TensorPrimitives.Distance<double>(one, other)))];
        List<int>[] leaves = [.. points.Select((_, point) => new List<int> { point })];
        List<int> open = [.. Enumerable.Range(0, points.Length)];
        while (open.Count > 1)
        {
            (int kept, int joined) = Nearest(distances, open);
            double share = (double)leaves[joined].Count / (leaves[kept].Count + leaves[joined].Count);
            foreach (int other in open)
            {
                distances[kept][other] = distances[other][kept] =
                    double.Lerp(distances[kept][other], distances[joined][other], share);
            }
            leaves[kept].AddRange(leaves[joined]);
            open.Remove(joined);
        }
        return [.. leaves[0]];
    }

    private static (int Lower, int Higher) Nearest(double[][] distances, List<int> open)
    {
        (int Lower, int Higher) nearest = (open[0], open[1]);
        for (int i = 0; i < open.Count; i++)
        {
            for (int j = i + 1; j < open.Count; j++)
            {
                if (distances[open[i]][open[j]] < distances[nearest.Lower][nearest.Higher])
                    nearest = (open[i], open[j]);
            }
        }
        return nearest;
    }
}
