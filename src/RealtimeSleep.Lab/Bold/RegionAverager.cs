using System.Numerics;

namespace RealtimeSleep.Lab.Bold;

/// <summary>
/// Averages each volume of a run over the regions of a second image. Whole numbers there are labels, with 0 outside. Any other
/// image, such as a probability map, is one region whose positive values are weights.
/// </summary>
internal static class RegionAverager
{
    // An atlas stored with a scale factor has labels such as 2.9999.
    private const double LabelRounding = 0.01;
    private const float GridToleranceMm = 0.1f;

    public static BoldSeries Read(string runPath, string maskPath)
    {
        using NiftiImage run = NiftiImage.Open(runPath), mask = NiftiImage.Open(maskPath);
        if (run.Volumes < 2)
            throw BoldSeries.Error(runPath, "it has a single volume. Give the 4-D run first, and its mask with --mask.");
        if (mask.Volumes > 1)
        {
            throw BoldSeries.Error(
                maskPath, $"it has {mask.Volumes} volumes, but a mask or label atlas has one. Save that one alone.");
        }
        CheckGrid(run.Header, mask.Header, maskPath);
        (string[] regions, Member[] members) = Regions(ReadMarked(mask), maskPath);

        List<double[]> volumes = [];
        while (volumes.Count < run.Volumes)
            volumes.Add(AverageNextVolume(run, members, regions.Length));
        double[][] values = [.. regions.Select((_, region) => volumes.Select(volume => volume[region]).ToArray())];
        return new BoldSeries(regions, values, run.Header.TrSeconds);
    }

    private static void CheckGrid(NiftiHeader run, NiftiHeader mask, string maskPath)
    {
        const string Cure = "Resample it to the run's grid, with nearest neighbours.";
        (int x, int y, int z) = run.Grid;
        if (mask.Grid != run.Grid)
            throw BoldSeries.Error(maskPath, $"its grid is {mask.Grid} voxels, but the run's is {run.Grid}. {Cure}");
        Vector3[] corners = [Vector3.Zero, new(x, 0, 0), new(0, y, 0), new(0, 0, z)];
        if (corners.Max(corner => (run.Position(corner) - mask.Position(corner))?.Length()) is > GridToleranceMm and var distance)
        {
            throw BoldSeries.Error(
                maskPath, $"its voxels lie up to {distance:0.#} mm from the run's: it is shifted or flipped. {Cure}");
        }
    }

    private static List<(int Voxel, double Value)> ReadMarked(NiftiImage mask)
    {
        List<(int, double)> marked = [];
        for (int voxel = 0; voxel < mask.VoxelsPerVolume;)
        {
            foreach (double value in mask.Read(Math.Min(NiftiImage.PieceVoxels, mask.VoxelsPerVolume - voxel)))
            {
                if (value > 0 && double.IsFinite(value))
                    marked.Add((voxel, value));
                voxel++;
            }
        }
        return marked;
    }

    private static (string[] Names, Member[] Members) Regions(List<(int Voxel, double Value)> marked, string maskPath)
    {
        if (marked.Any(mark => Math.Abs(mark.Value - Math.Round(mark.Value)) > LabelRounding))
            return (["mask"], [.. marked.Select(mark => new Member(mark.Voxel, 0, mark.Value))]);
        marked.RemoveAll(mark => mark.Value < 0.5);
        double[] labels = [.. marked.Select(mark => Math.Round(mark.Value)).Distinct().Order()];
        if (labels.Length == 0)
            throw BoldSeries.Error(maskPath, "no voxel in it is above zero. Check that it is the mask.");
        if (labels.Length > BoldSeries.MaxRegions)
            throw BoldSeries.Error(maskPath, $"it has over {BoldSeries.MaxRegions} labels. Check that it is a label atlas.");
        return (
            [.. labels.Select(label => $"{label:0}")],
            [.. marked.Select(mark => new Member(mark.Voxel, Array.BinarySearch(labels, Math.Round(mark.Value)), 1))]);
    }

    private static double[] AverageNextVolume(NiftiImage run, Member[] members, int regions)
    {
        double[] sums = new double[regions], weights = new double[regions];
        for (int first = 0, next = 0; first < run.VoxelsPerVolume; first += NiftiImage.PieceVoxels)
        {
            ReadOnlySpan<double> piece = run.Read(Math.Min(NiftiImage.PieceVoxels, run.VoxelsPerVolume - first));
            for (; next < members.Length && members[next].Voxel < first + piece.Length; next++)
            {
                // Preprocessing leaves NaN where a voxel moved out of view.
                (int voxel, int region, double weight) = members[next];
                if (double.IsFinite(piece[voxel - first]))
                    (sums[region], weights[region]) = (sums[region] + weight * piece[voxel - first], weights[region] + weight);
            }
        }
        return [.. sums.Zip(weights, (sum, weight) => sum / weight)];
    }

    private readonly record struct Member(int Voxel, int Region, double Weight);
}
