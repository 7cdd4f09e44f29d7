using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Authentication;
using MQTTnet.Formatter;

namespace RealtimeSleep.Mqtt.Connecting;

/// <summary>Keeps a connection to a broker, reconnecting with back-off. It runs on real time, as the network does.</summary>
internal sealed class BrokerLink : IAsyncDisposable
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(250);

    // Short, because a stop may be waiting.
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestGoodbye = TimeSpan.FromSeconds(8);

    private readonly LinkOptions _options;
    private readonly Action<string> _notify;
    private readonly CancellationTokenSource _closing = new();
    private readonly CancellationTokenSource _abort = new();
    private volatile TaskCompletionSource _connected = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task _running = Task.CompletedTask;

    public BrokerLink(LinkOptions options, Action<string> notify) =>
        (_options, _notify, Closing) = (options, notify, _closing.Token);

    /// <summary>Cancelled when disposal begins. Whoever serves the session should then finish and return.</summary>
    public CancellationToken Closing { get; }

    /// <summary>
    /// Why there is no connection, as a sentence with its cure; null while there is one, and before the first try.
    /// </summary>
    public string? Problem { get; private set; }

    /// <summary>Calls <paramref name="serve"/> for each connection, until it returns without an exception.</summary>
    public void Start(Func<BrokerSession, Task> serve) => _running = Task.Run(() => RunAsync(serve));

    /// <summary>Called by whoever serves the session, once it has said what it says on connecting.</summary>
    public void MarkReady() => _connected.TrySetResult();

    public async Task<bool> WaitUntilConnectedAsync(TimeSpan timeout)
    {
        Task connected = _connected.Task;
        await connected.WaitAsync(timeout, Closing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return connected.IsCompleted;
    }

    /// <summary>Lets the present session finish, or tries once more if there is none, for a bounded time.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!Closing.IsCancellationRequested)
            _abort.CancelAfter(LongestGoodbye);
        await _closing.CancelAsync();
        await _running;
    }

    private async Task RunAsync(Func<BrokerSession, Task> serve)
    {
        TimeSpan retry = FirstRetry;
        while (true)
        {
            bool lastTry = Closing.IsCancellationRequested;
            long began = Stopwatch.GetTimestamp();
            if (await TryServeAsync(serve) || lastTry || _abort.IsCancellationRequested)
                return;
            if (Stopwatch.GetElapsedTime(began) > LongestRetry)
                retry = FirstRetry;

            // The jitter keeps a ward's monitors from all returning at once.
            await Task.Delay(retry * (1 - (Random.Shared.NextDouble() / 2)), Closing)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            retry = retry * 2 < LongestRetry ? retry * 2 : LongestRetry;
        }
    }

    private async Task<bool> TryServeAsync(Func<BrokerSession, Task> serve)
    {
        bool opened = false;
        try
        {
            using BrokerSession session = await OpenAsync(MqttProtocolVersion.V500)
                ?? await OpenAsync(MqttProtocolVersion.V311)
                ?? throw new IOException();
            opened = true;
            if (Problem is not null)
                _notify($"Connected to the MQTT broker at {_options.Broker}.");
            Problem = null;
            await serve(session);
            await session.CloseAsync();
            return true;
        }
        catch (Exception error) // Whatever a broker or the network does, the night goes on.
        {
            if (_connected.Task.IsCompleted)
                _connected = new(TaskCreationOptions.RunContinuationsAsynchronously);
            string problem = opened ? $"The connection to the MQTT broker at {_options.Broker} was lost." : Explain(error);
            if (problem != Problem && !Closing.IsCancellationRequested)
                _notify($"{problem} Trying again.");
            Problem = problem;
            return false;
        }
    }

    private async Task<BrokerSession?> OpenAsync(MqttProtocolVersion version)
    {
        var session = new BrokerSession(_options, _notify, _abort.Token);
        bool opened = false;
        try
        {
            opened = await session.OpenAsync(version);
            return opened ? session : null;
        }
        finally
        {
            if (!opened)
                session.Dispose();
        }
    }

    private string Explain(Exception error) => error switch
    {
        UnauthorizedAccessException =>
            $"The MQTT broker at {_options.Broker} refused the login ({error.Message}). Check the user and the password.",
        AuthenticationException =>
            $"The MQTT broker at {_options.Broker} failed the TLS check. Use the name on its certificate, and its CA file.",
        SocketException { SocketErrorCode: not SocketError.ConnectionReset } =>
            $"The MQTT broker at {_options.Broker} cannot be reached ({error.Message}). Check that it runs, and its address.",
        { InnerException: { } cause } => Explain(cause),
        _ => $"No MQTT broker answers at {_options.Broker}. Check the port, and whether it expects mqtt:// or mqtts://.",
    };
}
