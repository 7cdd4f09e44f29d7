namespace RealtimeSleep.Device.Sound;

/// <summary>
/// Turns a sound into 16-bit samples that never pass the volume, with fades that can reverse midway without a click.
/// </summary>
/// <param name="sound">What is played.</param>
/// <param name="volume">The highest peak, as a share of full scale.</param>
internal sealed class Fader(ISound sound, double volume)
{
    private double _position;

    public bool IsSilent => _position == 0;

    /// <summary>A raised cosine from 0 to 1, level at both ends.</summary>
    public static double Ease(double position) => (1 - double.CosPi(position)) / 2;

    /// <summary>
    /// Fills the block while moving towards full volume or silence, at the pace of a whole <paramref name="fade"/>.
    /// </summary>
    public void Render(Span<short> block, bool on, TimeSpan fade)
    {
        double step = (on ? 1 : -1) / (fade.TotalSeconds * ISound.SampleRate);
        for (int i = 0; i < block.Length; i++)
        {
            _position = Math.Clamp(_position + step, 0, 1);
            block[i] = (short)(sound.Next() * Ease(_position) * volume * short.MaxValue);
        }
    }
}
