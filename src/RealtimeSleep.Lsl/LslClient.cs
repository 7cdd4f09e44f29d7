using RealtimeSleep.Lsl.Discovery;
using RealtimeSleep.Lsl.Native;
using RealtimeSleep.Lsl.Receiving;

namespace RealtimeSleep.Lsl;

/// <summary>Finds and opens streams, in managed code or through liblsl. It holds no resources, and is safe to share.</summary>
public abstract class LslClient
{
    private protected LslClient(LslSettings settings) => Settings = settings.Validated();

    /// <summary>Raised, with a sentence, for a reply that discovery refused or a peer that it could not look up.</summary>
    public event Action<string>? Warning;

    /// <summary>Where this client looks.</summary>
    public LslSettings Settings { get; }

    /// <summary>How long the outlets in reach need to answer.</summary>
    private protected abstract TimeSpan UsualWait { get; }

    /// <summary>A client that needs no native library.</summary>
    /// <exception cref="LslException">A setting is bad.</exception>
    public static LslClient Managed(LslSettings settings) => new ManagedClient(settings);

    /// <summary>A client on liblsl 1.14 or later, which takes its settings once in a process.</summary>
    /// <param name="settings">Handed to liblsl, in place of any lsl_api.cfg that it would find itself.</param>
    /// <param name="libraryPath">The shared library; without it, LIBLSL, PYLSL_LIB and the system's places are tried.</param>
    /// <exception cref="LslException">The library cannot be loaded, or a setting is bad.</exception>
    public static LslClient Native(LslSettings settings, string? libraryPath = null) => new NativeClient(settings, libraryPath);

    /// <summary>Lists the streams in reach, without their channel descriptions.</summary>
    /// <param name="predicate">An XPath 1.0 condition on the stream's XML, such as <c>type='EEG'</c>.</param>
    /// <param name="wait">How long to listen; by default 0.25 to 1 s, as the scope needs.</param>
    /// <param name="cancel">Ends the wait.</param>
    /// <exception cref="LslException">No socket could be opened.</exception>
    public Task<IReadOnlyList<StreamInfo>> ResolveAsync(
        string? predicate = null, TimeSpan? wait = null, CancellationToken cancel = default)
    {
        if (predicate is not null && (predicate.Contains('\n') || StreamPredicate.Compile(predicate) is null))
            throw new ArgumentException($"'{predicate}' is not an XPath 1.0 condition on one line.", nameof(predicate));
        return FindAsync(string.IsNullOrWhiteSpace(predicate) ? null : $"({predicate})", wait ?? UsualWait, cancel);
    }

    /// <summary>Fetches the full description of a resolved stream, without becoming its consumer.</summary>
    /// <exception cref="LslException">The outlet has gone, or its answer was refused.</exception>
    public abstract Task<StreamInfo> DescribeAsync(StreamInfo stream, CancellationToken cancel = default);

    /// <summary>Connects to a resolved stream. Only samples pushed from now on arrive.</summary>
    /// <param name="stream">From <see cref="ResolveAsync"/>.</param>
    /// <param name="recover">Whether reads wait for a lost outlet with a source id to come back, instead of failing.</param>
    /// <param name="cancel">Ends the attempt.</param>
    /// <exception cref="LslException">The outlet has gone, or its answer was refused.</exception>
    public async Task<StreamInlet> OpenAsync(StreamInfo stream, bool recover = false, CancellationToken cancel = default)
    {
        StreamInlet inlet = await ConnectAsync(stream, cancel).ConfigureAwait(false);
        return recover && stream.SourceId.Length > 0 ? new RecoveringInlet(this, inlet) : inlet;
    }

    private protected abstract Task<IReadOnlyList<StreamInfo>> FindAsync(
        string? predicate, TimeSpan wait, CancellationToken cancel);

    private protected abstract Task<StreamInlet> ConnectAsync(StreamInfo stream, CancellationToken cancel);

    private protected void Warn(string message) => Warning?.Invoke(message);
}
