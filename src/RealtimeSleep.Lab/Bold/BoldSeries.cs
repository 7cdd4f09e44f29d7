using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab.Bold;

/// <summary>The BOLD signal of some brain regions over one run.</summary>
/// <param name="Regions">A table's headings, an atlas's label numbers, or <c>mask</c> for a map of weights.</param>
/// <param name="Values">By region, then by volume; NaN where one is missing.</param>
/// <param name="TrSeconds">The time from one volume to the next, if the file says.</param>
internal sealed record BoldSeries(string[] Regions, double[][] Values, double? TrSeconds = null)
{
    public const int MaxRegions = 4096;

    public int Volumes => Values[0].Length;

    /// <summary>Reads a table of region series, or a NIfTI-1 run with its mask or label atlas; the content tells which.</summary>
    public static BoldSeries Read(string path, string? maskOrAtlasPath = null) => (IsNifti(path), maskOrAtlasPath) switch
    {
        (true, not null) => RegionAverager.Read(path, maskOrAtlasPath),
        (false, null) => RegionTable.Read(path),
        (true, null) => throw Error(path, "this is a NIfTI image. Give a mask or a label atlas on the same grid with --mask."),
        _ => throw Error(path, "this is not a NIfTI-1 image, so a mask cannot apply. Leave out --mask for a table of regions."),
    };

    public static bool IsNifti(string path) => NiftiImage.IsNifti(path);

    /// <summary>The index of the region of that name, or of the only one.</summary>
    public int Find(string? region)
    {
        if (region is null && Regions.Length == 1)
            return 0;
        int index = Array.IndexOf(Regions, region);
        if (index < 0)
            index = Array.FindIndex(Regions, name => name.Equals(region, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return index;
        string problem = region is null ? $"has {Regions.Length} regions" : $"has no region '{region}'";
        string names = string.Join(", ", Regions.Take(60)) + (Regions.Length > 60 ? ", ..." : "");
        throw new MonitorException(Printable.Of($"The BOLD file {problem}. Name one of these with --region: {names}."));
    }

    internal static MonitorException Error(string path, string problem, Exception? cause = null) =>
        new(Printable.Of($"{path}: {problem}"), cause);
}
