using System.Runtime.InteropServices;
using RealtimeSleep.Device.Playing;
using RealtimeSleep.Device.Sound;

namespace RealtimeSleep.Device;

/// <summary>What a speaker plays, and how.</summary>
/// <param name="NewSound">Makes the sound for each run.</param>
/// <param name="Volume">The highest peak, as a share of full scale.</param>
/// <param name="Fade">The time to fade in, and to fade out.</param>
internal sealed record SpeakerOptions(Func<ISound> NewSound, double Volume, TimeSpan Fade);

/// <summary>Plays a sound in real time between a start and the end of the fade after its stop. It owns the output.</summary>
internal sealed class Speaker(SpeakerOptions options, IAudioOutput output, Action<string> notify, TimeProvider clock) : IActuator
{
    private static readonly TimeSpan BlockLength = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan FadeOnExit = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private volatile bool _on;
    private volatile bool _exiting;
    private Task _playing = Task.CompletedTask;

    public void Start()
    {
        lock (_gate)
        {
            // A run that is still fading out turns round, and this one then finds nothing left to do.
            _on = true;
            _playing = _playing.ContinueWith(_ => PlayAsync(), TaskScheduler.Default).Unwrap();
        }
    }

    public void Stop() => _on = false;

    public async ValueTask DisposeAsync()
    {
        (_exiting, _on) = (true, false);
        await _playing;
        output.Dispose();
    }

    private async Task PlayAsync()
    {
        if (!_on)
            return;
        try
        {
            await RenderUntilSilentAsync(new Fader(options.NewSound(), options.Volume));
            await output.EndRunAsync();
        }
        catch (IOException error)
        {
            // Ctrl+C ends the player too, which is no fault.
            if (!_exiting)
                notify($"The sound stopped: {error.Message}");
        }
    }

    private async Task RenderUntilSilentAsync(Fader fader)
    {
        byte[] block = new byte[(int)Math.Round(BlockLength.TotalSeconds * ISound.SampleRate) * sizeof(short)];
        long began = clock.GetTimestamp();
        for (TimeSpan written = BlockLength; _on || !fader.IsSilent; written += BlockLength)
        {
            TimeSpan fade = _exiting && options.Fade > FadeOnExit ? FadeOnExit : options.Fade;
            fader.Render(MemoryMarshal.Cast<byte, short>(block.AsSpan()), _on, fade);
            await output.WriteAsync(block);
            TimeSpan early = written - output.Lead - clock.GetElapsedTime(began);
            if (early > TimeSpan.Zero)
                await Task.Delay(early, clock);
        }
    }
}
