namespace RealtimeSleep.Lsl.Receiving;

/// <summary>Outlives its outlet: after a loss it waits for the same outlet, or for the only one of the same device.</summary>
internal sealed class RecoveringInlet(LslClient client, StreamInlet first) : StreamInlet
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.25);
    private volatile StreamInlet _current = first;
    private volatile bool _closed;
    private bool _lost;

    public override StreamInfo Info => _current.Info;

    public override double? TimeCorrectionSeconds => _current.TimeCorrectionSeconds;

    public override async ValueTask<SampleBlock> ReadAsync(CancellationToken cancel = default)
    {
        while (true)
        {
            try
            {
                if (!_lost)
                    return await _current.ReadAsync(cancel).ConfigureAwait(false);
                await TryRecoverAsync(cancel).ConfigureAwait(false);
            }
            catch (StreamLostException) when (!_closed)
            {
                _lost = true;
            }
        }
    }

    public override Task GatherAsync(TimeSpan time, CancellationToken cancel = default) => _current.GatherAsync(time, cancel);

    private protected override void Close()
    {
        _closed = true;
        _current.Dispose();
    }

    private async Task TryRecoverAsync(CancellationToken cancel)
    {
        _current.Dispose();
        await Task.Delay(Pause, cancel).ConfigureAwait(false);
        StreamInfo[] found = [.. (await client.ResolveAsync(cancel: cancel).ConfigureAwait(false)).Where(IsSameDevice)];
        if ((found is [var only] ? only : found.FirstOrDefault(stream => stream.Uid == Info.Uid)) is { } again)
        {
            _current = await client.OpenAsync(again, recover: false, cancel).ConfigureAwait(false);
            _lost = false;
        }

        if (_closed)
        {
            _current.Dispose();
            throw new StreamLostException($"The inlet of '{Info.Name}' was closed.");
        }
    }

    private bool IsSameDevice(StreamInfo other) => (other.Name, other.Type, other.SourceId, other.ChannelCount, other.Format)
        == (Info.Name, Info.Type, Info.SourceId, Info.ChannelCount, Info.Format);
}
