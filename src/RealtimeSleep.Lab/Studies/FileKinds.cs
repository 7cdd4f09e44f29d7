using RealtimeSleep.Lab.Bold;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Staging;

namespace RealtimeSleep.Lab.Studies;

internal enum FileKind
{
    Recording,
    Index,
    Features,
    Beats,
    Image,
}

/// <summary>Tells the lab tool's inputs apart by their content.</summary>
internal static class FileKinds
{
    public static FileKind Of(string path)
    {
        try
        {
            if (!File.Exists(path))
                return FileKind.Recording;
            if (BoldSeries.IsNifti(path))
                return FileKind.Image;
            using var table = TextTable.Open(path);
            if (IndexFile.FileColumn(table) >= 0 || (IndexFile.BoldColumn(table) >= 0 && new LabelColumns(table).Subject >= 0))
                return FileKind.Index;
            bool namedBeats = Path.GetFileName(path).Contains("beats", StringComparison.OrdinalIgnoreCase);
            if (BeatFile.Column(table) >= 0 && new LabelColumns(table).Subject < 0
                && (namedBeats || table.Columns.Count(name => name != "") == 1))
            {
                return FileKind.Beats;
            }

            bool holdsFeatures =
                new LabelColumns(table).Subject >= 0 || StagingTable.Columns.Count(name => table.IndexOf(name) >= 0) > 2;
            return holdsFeatures ? FileKind.Features : FileKind.Recording;
        }
        catch (Exception error) when (Study.IsAboutAFile(error))
        {
            // It is no table. The recording reader will say what is wrong with it, if anything is.
            return FileKind.Recording;
        }
    }
}
