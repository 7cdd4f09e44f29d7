namespace RealtimeSleep.Device.Sound;

/// <summary>An endless mono sound at <see cref="SampleRate"/>.</summary>
internal interface ISound
{
    const int SampleRate = 44_100;

    /// <summary>The next sample, within ±1.</summary>
    double Next();
}
