using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Alerts;
using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.Dashboard.Tests;

public sealed class BedsideServerTests
{
    [Fact]
    public void By_default_only_this_machine_is_served() =>
        Assert.Equal("127.0.0.1:5125", new BedsideOptions().Listen.ToString());

    [Fact]
    public async Task A_port_in_use_can_be_told_from_other_failures()
    {
        await using Bedside first = await Bedside.Start();
        var same = new BedsideOptions { Listen = new IPEndPoint(IPAddress.Loopback, first.Server.Url.Port) };

        var error = await Assert.ThrowsAsync<MonitorException>(() => BedsideServer.StartAsync(same, new AlertControl()));
        Assert.True(BedsideServer.IsPortInUse(error));
        Assert.Contains($"{same.Listen} is in use", error.Message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("short")]
    public async Task Listening_beyond_loopback_needs_a_long_token(string? token)
    {
        var options = new BedsideOptions { Listen = new IPEndPoint(IPAddress.Any, 0), Token = token };

        var error = await Assert.ThrowsAsync<MonitorException>(() => BedsideServer.StartAsync(options, new AlertControl()));
        Assert.Contains("needs a token", error.Message);
        Assert.False(BedsideServer.IsPortInUse(error));
    }

    [Fact]
    public async Task Moments_pauses_and_the_end_are_pushed()
    {
        await using Bedside bedside = await Bedside.Start();
        await using IAsyncEnumerator<JsonElement> updates = bedside.Updates("fit").GetAsyncEnumerator();
        async Task<JsonElement> Next(Func<JsonElement, bool> wanted)
        {
            do
                Assert.True(await updates.MoveNextAsync());
            while (!wanted(updates.Current));
            return updates.Current;
        }

        await Next(update => update.GetProperty("signal").ValueKind == JsonValueKind.Null);
        bedside.Play(1);
        JsonElement first = await Next(update => update.GetProperty("seconds").GetInt32() == 1);
        Assert.Equal(96, first.GetProperty("electrodes")[1].GetProperty("trace")[1].GetInt32());
        bedside.Control.Paused = true;
        await Next(update => update.GetProperty("paused").GetBoolean());
        await bedside.Stop();
        await Next(update => update.GetProperty("ended").GetBoolean());
        Assert.False(await updates.MoveNextAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task On_a_control_night_the_page_hears_of_no_alert(bool observe)
    {
        await using Bedside bedside = await Bedside.Start(Bedside.AnyPort with { Observe = observe });

        bedside.Play(1, moment => moment.With(new AlertEvent(1, AlertState.Raised, AlertReason.Risk, "1-1")));

        Assert.Equal(!observe, (await bedside.Updates("rest").FirstAsync()).GetProperty("alerting").GetBoolean());
    }

    [Fact]
    public async Task A_browser_that_stops_reading_holds_up_neither_the_pipeline_nor_others_nor_the_end()
    {
        await using Bedside bedside = await Bedside.Start();
        using var stalled = new TcpClient { ReceiveBufferSize = 1 };
        await stalled.ConnectAsync(IPAddress.Loopback, bedside.Server.Url.Port);
        await stalled.GetStream().WriteAsync(Encoding.ASCII.GetBytes("GET /events?view=fit HTTP/1.1\r\nHost: localhost\r\n\r\n"));
        await Eventually.Until(() => stalled.Available > 0, "the first update");

        // Sent one by one, these would be 150 MB: far more than any socket buffers.
        Moment second = Bedside.Second(0);
        await Task.Run(
            () => Enumerable.Range(1, 30_000).ToList().ForEach(time => bedside.Server.Show(second with { Time = time })))
            .WaitAsync(Eventually.Deadline);

        Assert.Equal(30_000, (await bedside.Updates("rest").FirstAsync()).GetProperty("seconds").GetInt32());
        await bedside.Stop().WaitAsync(Eventually.Deadline);
    }

    [Fact]
    public async Task Showing_a_moment_allocates_nothing()
    {
        await using Bedside bedside = await Bedside.Start();
        Moment second = Bedside.Second(0);
        Moment[] night = [.. Enumerable.Range(1, 5000).Select(time => second with { Time = time })];
        Action<Moment> show = bedside.Server.Show;
        Array.ForEach(night[..100], show);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Array.ForEach(night, show);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, night.Length - 1);
    }

    [Theory]
    [InlineData("", HttpStatusCode.OK, "Fit your headband")]
    [InlineData("reports/7", HttpStatusCode.OK, "Monday's report")]
    [InlineData("reports/8", HttpStatusCode.InternalServerError, "The history is damaged.")]
    [InlineData("reports/9", HttpStatusCode.NotFound, "no such night")]
    [InlineData("reports/seven", HttpStatusCode.NotFound, "no such night")]
    [InlineData("pause", HttpStatusCode.NotFound, "nothing at this address")]
    public async Task Every_answer_is_clear_uncached_and_under_a_strict_policy(string path, HttpStatusCode status, string text)
    {
        await using Bedside bedside = await Bedside.Start(Bedside.AnyPort with { Reports = new OneReport() });
        using HttpResponseMessage answer = await bedside.Client.GetAsync(path);

        Assert.Equal(status, answer.StatusCode);
        Assert.Contains(text, await answer.Content.ReadAsStringAsync());
        Assert.StartsWith("default-src 'none';", Assert.Single(answer.Headers.GetValues("Content-Security-Policy")));
        Assert.True(answer.Headers.CacheControl!.NoStore);
        Assert.False(bedside.Control.Paused);
    }
}
