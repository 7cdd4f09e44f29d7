namespace RealtimeSleep.Lsl;

/// <summary>A connection to one outlet, from <see cref="LslClient.OpenAsync"/>. Use it from one task at a time.</summary>
public abstract class StreamInlet : IDisposable
{
    private protected StreamInlet()
    {
    }

    /// <summary>The full description. It changes when the inlet recovers to a restarted outlet.</summary>
    public abstract StreamInfo Info { get; }

    /// <summary>Add this to a stamp to put it on the local clock. Null while the outlet has answered no time probe.</summary>
    public abstract double? TimeCorrectionSeconds { get; }

    /// <summary>Waits for at least one sample, and returns those that have arrived. Cancelling loses none.</summary>
    /// <exception cref="StreamLostException">The outlet has gone.</exception>
    /// <exception cref="LslException">The outlet sent something corrupt or past a limit.</exception>
    public abstract ValueTask<SampleBlock> ReadAsync(CancellationToken cancel = default);

    /// <summary>
    /// Waits while samples gather for the next read. The managed inlet does not wake for them, which saves CPU time.
    /// </summary>
    public virtual Task GatherAsync(TimeSpan time, CancellationToken cancel = default) => Task.Delay(time, cancel);

    /// <summary>Closes the connection.</summary>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    private protected abstract void Close();
}
