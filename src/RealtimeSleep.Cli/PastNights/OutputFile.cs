using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.History;
using RealtimeSleep.History.Storing;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.PastNights;

/// <summary>Where a report or an export goes.</summary>
internal static class OutputFile
{
    public const string StandardOutput = "-";

    /// <summary>A slip of the keyboard must not replace the history or the recording that is being read.</summary>
    public static void Check(string path, Settings settings, string? recording = null)
    {
        string?[] precious = [Path.Combine(settings.DataFolder(), HistoryStore.FileName), recording];
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
            throw new UsageException($"--output is '{path}', but it must name a file, or be - for standard output.");
        if (precious.OfType<string>().Select(Path.GetFullPath).Contains(Path.GetFullPath(path), StringComparer.OrdinalIgnoreCase))
            throw new UsageException($"--output would replace {path}, which this command reads. Choose another file.");
    }

    public static void Write(string path, Terminal terminal, Action<TextWriter> write)
    {
        if (path == StandardOutput)
            write(terminal.Output);
        else
            PrivateFile.Write(path, write);
    }
}
