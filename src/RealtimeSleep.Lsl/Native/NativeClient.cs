using System.Net;
using System.Runtime.InteropServices;
using System.Text;
using RealtimeSleep.Lsl.Description;

namespace RealtimeSleep.Lsl.Native;

/// <summary>The client on liblsl. Its calls block, so each runs on a thread of its own and not on the pool.</summary>
internal sealed class NativeClient : LslClient
{
    // liblsl drops what its queue cannot hold, and allocates the queue at once.
    private const double BufferSamples = 500_000;
    private const double FirstCorrectionSeconds = 2;
    private volatile StreamInfo[] _lastFound = [];

    public NativeClient(LslSettings settings, string? libraryPath)
        : base(settings) => LiblslLoader.Load(settings, libraryPath);

    // liblsl asks the service ports half a second into a wave.
    private protected override TimeSpan UsualWait => TimeSpan.FromSeconds(1);

    public override Task<StreamInfo> DescribeAsync(StreamInfo stream, CancellationToken cancel = default) => Blocking(() =>
    {
        using Liblsl.InletHandle inlet = CreateInlet(stream, bufferSeconds: 1);
        return FullInfo(inlet, stream);
    }).WaitAsync(cancel);

    private protected override Task<IReadOnlyList<StreamInfo>> FindAsync(
        string? predicate, TimeSpan wait, CancellationToken cancel) =>
        Blocking(() => Find(predicate ?? "true()", wait)).WaitAsync(cancel);

    private protected override async Task<StreamInlet> ConnectAsync(StreamInfo stream, CancellationToken cancel)
    {
        Task<NativeInlet> connecting = Blocking(() => Connect(stream));
        try
        {
            return await connecting.WaitAsync(cancel).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            _ = connecting.ContinueWith(
                late => late.Result.Dispose(), default, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
            throw;
        }
    }

    private static Task<T> Blocking<T>(Func<T> call) =>
        Task.Factory.StartNew(call, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private IReadOnlyList<StreamInfo> Find(string predicate, TimeSpan wait)
    {
        nint[] handles = new nint[LslLimits.Streams];
        int count = Liblsl.Resolve(handles, (uint)handles.Length, predicate, minimum: 0, wait.TotalSeconds);
        if (count < 0)
            throw new LslException($"liblsl's discovery failed with code {count}. Check the LSL settings and the network.");
        var found = new List<StreamInfo>();
        foreach (Liblsl.InfoHandle handle in handles[..count].Select(pointer => new Liblsl.InfoHandle(pointer)))
        {
            try
            {
                StreamInfo info = Read(handle) with { NativeHandle = handle };
                // A stream that is found each second keeps its first handle, so that they do not pile up for the finalizer.
                found.Add(_lastFound.FirstOrDefault(known => known.Uid == info.Uid) ?? info);
                if (found[^1].NativeHandle != handle)
                    handle.Dispose();
            }
            catch (LslException e)
            {
                handle.Dispose();
                Warn(e.Message);
            }
        }

        _lastFound = [.. found];
        return [.. found];
    }

    private NativeInlet Connect(StreamInfo stream)
    {
        // At an irregular rate, liblsl counts the buffer in hundreds of samples.
        Liblsl.InletHandle inlet = CreateInlet(stream, (int)Math.Ceiling(BufferSamples / Math.Max(stream.RateHz, 100)));
        try
        {
            StreamInfo info = FullInfo(inlet, stream);
            Liblsl.TimeCorrection(inlet, FirstCorrectionSeconds, out _);
            Liblsl.OpenStream(inlet, LslLimits.Handshake.TotalSeconds, out int error);
            return error == 0 ? new NativeInlet(info, inlet, Settings.Clock) : throw Unreachable(stream);
        }
        catch (LslException)
        {
            inlet.Dispose();
            throw;
        }
    }

    private static Liblsl.InletHandle CreateInlet(StreamInfo stream, int bufferSeconds)
    {
        Liblsl.InfoHandle info = stream.NativeHandle ?? throw new ArgumentException("liblsl did not resolve it.", nameof(stream));
        Liblsl.InletHandle inlet = Liblsl.CreateInlet(info, bufferSeconds, longestChunk: 0, recover: 0);
        return inlet.IsInvalid ? throw Unreachable(stream) : inlet;
    }

    private static StreamInfo FullInfo(Liblsl.InletHandle inlet, StreamInfo stream)
    {
        using Liblsl.InfoHandle handle = Liblsl.GetFullInfo(inlet, LslLimits.Handshake.TotalSeconds, out int error);
        // liblsl sizes samples by the discovery reply, so a full info that disagrees with it is not this stream's.
        return error == 0 && !handle.IsInvalid && Read(handle) is var info
            && (info.Uid, info.ChannelCount, info.Format) == (stream.Uid, stream.ChannelCount, stream.Format)
            ? info with { NativeHandle = stream.NativeHandle }
            : throw Unreachable(stream);
    }

    private static StreamInfo Read(Liblsl.InfoHandle handle)
    {
        nint text = Liblsl.GetXml(handle);
        string xml = Marshal.PtrToStringUTF8(text) ?? "";
        Liblsl.DestroyString(text);
        return StreamXmlReader.Read(Encoding.UTF8.GetBytes(xml)) with { Address = IPAddress.None };
    }

    private static StreamLostException Unreachable(StreamInfo stream) => new(
        $"liblsl could not open the LSL stream '{stream.Name}'. Check that its program still runs, "
            + "and that no firewall blocks it.");
}
