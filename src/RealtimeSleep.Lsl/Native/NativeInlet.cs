using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using RealtimeSleep.Lsl.Feed;

namespace RealtimeSleep.Lsl.Native;

/// <summary>An inlet of liblsl. Waiting for a sample blocks, so it has one thread beside liblsl's own.</summary>
internal sealed class NativeInlet : StreamInlet
{
    private const int ValuesPerRead = 16_384;

    // Only bounds how long closing takes: a sample ends the wait at once.
    private const double WaitSeconds = 0.25;
    private readonly Liblsl.InletHandle _inlet;
    private readonly TimeProvider _clock;
    private readonly SampleBuffers _buffers;
    private readonly BlockingCollection<TaskCompletionSource<SampleBlock>> _requests = [];
    private Task<SampleBlock>? _pending;

    public NativeInlet(StreamInfo info, Liblsl.InletHandle inlet, TimeProvider clock)
    {
        (Info, _inlet, _clock, _buffers) = (info, inlet, clock, new SampleBuffers(info));
        _buffers.Reserve(Math.Max(2, ValuesPerRead / info.ChannelCount));
        new Thread(Serve) { IsBackground = true, Name = "liblsl inlet" }.Start();
    }

    public override StreamInfo Info { get; }

    public override double? TimeCorrectionSeconds
    {
        get
        {
            if (_requests.IsAddingCompleted)
                return field;
            double correction = Liblsl.TimeCorrection(_inlet, 0, out int error);
            return field = error == 0 ? correction + LslClock.Seconds(_clock) - Liblsl.LocalClock() : field;
        }
    }

    public override async ValueTask<SampleBlock> ReadAsync(CancellationToken cancel = default)
    {
        if (_pending is null)
        {
            if (_requests.IsAddingCompleted)
                throw Lost();
            if (Pull(timeout: 0) is { Count: > 0 } ready)
                return ready;
            var request = new TaskCompletionSource<SampleBlock>(TaskCreationOptions.RunContinuationsAsynchronously);
            _requests.Add(request, CancellationToken.None);
            _pending = request.Task;
        }

        // A cancelled read leaves its request pending, and the next read takes the result.
        SampleBlock block = await _pending.WaitAsync(cancel).ConfigureAwait(false);
        _pending = null;
        return block;
    }

    private protected override void Close() => _requests.CompleteAdding();

    private void Serve()
    {
        foreach (TaskCompletionSource<SampleBlock> request in _requests.GetConsumingEnumerable())
        {
            try
            {
                SampleBlock block;
                while ((block = Pull(WaitSeconds)).Count == 0)
                {
                    if (_requests.IsAddingCompleted)
                        throw Lost();
                }

                request.SetResult(block);
            }
            catch (LslException e)
            {
                request.SetException(e);
            }
        }

        _inlet.Dispose();
    }

    private SampleBlock Pull(double timeout)
    {
        int channels = Info.ChannelCount;
        int error;
        _buffers.Timestamps[0] = Info.Format switch
        {
            ChannelFormat.Text => PullTexts(timeout, out error),
            ChannelFormat.Whole64 => Liblsl.PullSample(_inlet, _buffers.WholeValues, channels, timeout, out error),
            _ => Liblsl.PullSample(_inlet, _buffers.Values, channels, timeout, out error),
        };
        if (_buffers.Timestamps[0] == 0)
            return error is 0 or Liblsl.TimeoutError ? default : throw Lost();
        for (int i = 0; Info.Format == ChannelFormat.Whole64 && i < channels; i++)
            _buffers.Values[i] = _buffers.WholeValues[i];
        return _buffers.Block(Info.Format is ChannelFormat.Text or ChannelFormat.Whole64 ? 1 : 1 + PullRest());
    }

    private int PullRest()
    {
        Span<double> values = _buffers.Values.AsSpan(Info.ChannelCount);
        Span<double> stamps = _buffers.Timestamps.AsSpan(1);
        CULong pulled = Liblsl.PullChunk(_inlet, values, stamps, new((uint)values.Length), new((uint)stamps.Length), 0, out _);
        return (int)pulled.Value / Info.ChannelCount;
    }

    private double PullTexts(double timeout, out int error)
    {
        nint[] texts = new nint[Info.ChannelCount];
        uint[] lengths = new uint[texts.Length];
        double stamp = Liblsl.PullSample(_inlet, texts, lengths, texts.Length, timeout, out error);
        for (int i = 0; i < texts.Length && texts[i] != 0; i++)
        {
            _buffers.Texts[i] = Marshal.PtrToStringUTF8(texts[i], (int)lengths[i]);
            Liblsl.DestroyString(texts[i]);
        }

        return stamp;
    }

    private StreamLostException Lost() => new($"The LSL stream '{Info.Name}' has closed.");
}
