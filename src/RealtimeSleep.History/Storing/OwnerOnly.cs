namespace RealtimeSleep.History.Storing;

/// <summary>
/// Files and folders that no other account can read. On Windows they take the access list of the user's profile.
/// </summary>
internal static class OwnerOnly
{
    private const UnixFileMode ReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>A folder that exists keeps its mode: it may be one that the user shares on purpose.</summary>
    public static void CreateFolder(string path)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(path);
        else
            Directory.CreateDirectory(path, ReadWrite | UnixFileMode.UserExecute);
    }

    public static FileStream Open(string path, FileMode mode, FileShare share, FileOptions options = FileOptions.None)
    {
        var how = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = share, Options = options };
        if (!OperatingSystem.IsWindows())
            how.UnixCreateMode = ReadWrite;
        return new FileStream(path, how);
    }

    /// <summary>Takes back what a copy or a restored backup gave to others.</summary>
    public static void Restrict(string path)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & ~ReadWrite) != 0)
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) & ReadWrite);
        }
        catch (Exception error) when (error is FileNotFoundException or UnauthorizedAccessException)
        {
            // SQLite's side files come and go, and a memory card's file system has no modes.
        }
    }
}
