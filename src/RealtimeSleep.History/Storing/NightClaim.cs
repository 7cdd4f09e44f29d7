namespace RealtimeSleep.History.Storing;

/// <summary>
/// The right to write one night: a locked, empty file. The operating system lets go of it when its holder dies,
/// so a crashed monitor is told from a running one at once, with no heartbeat and no trust in the clock.
/// </summary>
internal sealed class NightClaim(long id, FileStream file) : IDisposable
{
    private const int Attempts = 20;

    private static readonly TimeSpan AttemptInterval = TimeSpan.FromMilliseconds(100);

    public long Id => id;

    public static NightClaim Take(string folder, long id) =>
        new(id, OwnerOnly.Open(PathOf(folder, id), FileMode.OpenOrCreate, FileShare.None, FileOptions.DeleteOnClose));

    /// <summary>Null while someone else holds it, in this process or another.</summary>
    public static NightClaim? TryTake(string folder, long id)
    {
        try
        {
            return Take(folder, id);
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>
    /// Outwaits a monitor that is just ending, or a command that is scoring the night, but not a running monitor.
    /// </summary>
    public static NightClaim? TryTakeSoon(string folder, long id)
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            if (TryTake(folder, id) is { } claim)
                return claim;
            Thread.Sleep(AttemptInterval);
        }

        return null;
    }

    public void Dispose() => file.Dispose();

    private static string PathOf(string folder, long id) => Path.Combine(folder, $"night-{id}.lock");
}
