using RealtimeSleep.Device.Sound;

namespace RealtimeSleep.Device.Tests.Sound;

/// <summary>A constant full-scale signal, which lays bare whatever envelope is put on it.</summary>
internal sealed class Steady : ISound
{
    public double Next() => 1;
}
