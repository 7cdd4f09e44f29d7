using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Alerts;
using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.Dashboard.Tests;

/// <summary>A server on a free loopback port, with a client and made-up moments.</summary>
internal sealed class Bedside : IAsyncDisposable
{
    private int _seconds;
    private bool _stopped;

    private Bedside(BedsideServer server, AlertControl control)
    {
        (Server, Control) = (server, control);
        Client = new HttpClient(new HttpClientHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            BaseAddress = server.Url,
        };
    }

    public static BedsideOptions AnyPort { get; } = new() { Listen = new IPEndPoint(IPAddress.Loopback, 0) };

    public BedsideServer Server { get; }

    public AlertControl Control { get; }

    public HttpClient Client { get; }

    public static async Task<Bedside> Start(BedsideOptions? options = null)
    {
        var control = new AlertControl();
        return new Bedside(await BedsideServer.StartAsync(options ?? AnyPort, control), control);
    }

    /// <summary>A second of 20-µV alpha on both sides.</summary>
    public static Moment Second(int time, SignalFault? rightFault = null, string leftLabel = "F3")
    {
        double[] alpha = [.. Enumerable.Range(0, 625).Select(i => 20 * Math.Sin(2 * Math.PI * 10 * i / 125))];
        return new Moment(time)
        {
            Window = new EegWindow(new WindowChannel(leftLabel, alpha), new WindowChannel("F4", alpha) { Fault = rightFault }),
        };
    }

    public void Play(int seconds, Func<Moment, Moment>? change = null)
    {
        for (int i = 0; i < seconds; i++)
            Server.Show((change ?? (moment => moment))(Second(++_seconds)));
    }

    public async IAsyncEnumerable<JsonElement> Updates(string view)
    {
        using var deadline = new CancellationTokenSource(Eventually.Deadline);
        await using Stream stream = await Client.GetStreamAsync($"events?view={view}", deadline.Token);
        await foreach (SseItem<string> item in SseParser.Create(stream).EnumerateAsync(deadline.Token))
            yield return JsonElement.Parse(item.Data);
    }

    public async Task Stop()
    {
        if (!_stopped)
            await Server.DisposeAsync();
        _stopped = true;
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        Client.Dispose();
    }
}

internal sealed class OneReport : IPastReports
{
    public IReadOnlyList<PastReport> List() => [new(7, "Night of <b>Monday</b>", "7 h of sleep")];

    public string? Render(long id) => id switch
    {
        7 => "<!doctype html><title>Report</title><style>h1 { color: rgb(1, 2, 3) }</style><h1>Monday's report</h1>",
        8 => throw new MonitorException("The history is damaged."),
        _ => null,
    };
}
