namespace RealtimeSleep.Device;

/// <summary>Something that an alert switches. Neither method blocks or throws, and disposal leaves it off.</summary>
internal interface IActuator : IAsyncDisposable
{
    void Start();

    void Stop();
}
