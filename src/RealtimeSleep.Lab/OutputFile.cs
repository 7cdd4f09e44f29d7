using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab;

/// <summary>Writes a result whole or not at all, so that a failed run leaves an earlier one as it was.</summary>
internal static class OutputFile
{
    /// <summary>
    /// Refuses, before a long run, a path that could not be written after it or that is one of the run's inputs.
    /// </summary>
    public static void Check(string? path, params IEnumerable<string?> inputs)
    {
        if (path is null)
            return;
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
            throw new MonitorException($"'{path}' is not a file's name. Name the file to write.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new MonitorException($"The folder for '{path}' does not exist. Create it, or write elsewhere.");
        if (inputs.Any(input => !string.IsNullOrEmpty(input) && Path.GetFullPath(input) == Path.GetFullPath(path)))
            throw new MonitorException($"'{path}' is an input of this run, and would be lost. Write to another file.");
    }

    public static void Write(string path, byte[] content) => Write(path, file => file.Write(content));

    public static void Write(string path, Action<Stream> write)
    {
        Check(path);
        // A device, pipe or link, none of which has a length, must be written through and not replaced.
        bool inPlace = new FileInfo(path) is { Exists: true } old && (old.Length == 0 || old.LinkTarget is not null);
        string target = inPlace ? path : $"{path}.{Environment.ProcessId}.part";
        try
        {
            using (var file = new FileStream(target, FileMode.Create, FileAccess.Write))
                write(file);
            if (!inPlace)
                File.Move(target, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new MonitorException($"Cannot write '{path}': {error.Message} Choose another place.", error);
        }
        finally
        {
            if (!inPlace && File.Exists(target))
                File.Delete(target);
        }
    }
}
