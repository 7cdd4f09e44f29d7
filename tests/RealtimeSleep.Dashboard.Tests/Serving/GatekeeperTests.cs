using System.Net;
using Microsoft.AspNetCore.Http;
using RealtimeSleep.Dashboard.Serving;

namespace RealtimeSleep.Dashboard.Tests.Serving;

public sealed class GatekeeperTests
{
    private const string Token = "a long & odd tökén";

    [Theory]
    [InlineData("Host", "localhost", true)]
    [InlineData("Host", "[::1]:80", true)]
    [InlineData("Host", "other.example", false)]
    [InlineData("Host", "localhost.example", false)]
    [InlineData("Host", "192.0.2.1", false)]
    [InlineData("Origin", "own", true)]
    [InlineData("Origin", "http://other.example", false)]
    [InlineData("Origin", "http://127.0.0.1:1", false)]
    [InlineData("Origin", "null", false)]
    [InlineData("Sec-Fetch-Site", "cross-site", false)]
    public async Task Only_the_pages_own_name_and_origin_may_pause(string header, string value, bool allowed)
    {
        await using Bedside bedside = await Bedside.Start();
        using var request = new HttpRequestMessage(HttpMethod.Post, "pause");
        request.Headers.Add(header, value == "own" ? bedside.Server.Url.GetLeftPart(UriPartial.Authority) : value);

        using HttpResponseMessage answer = await bedside.Client.SendAsync(request);
        Assert.Equal(
            (allowed ? HttpStatusCode.NoContent : HttpStatusCode.Forbidden, allowed),
            (answer.StatusCode, bedside.Control.Paused));
    }

    [Fact]
    public void On_a_network_the_page_answers_to_addresses_and_the_machines_own_name()
    {
        var gatekeeper = new Gatekeeper(new BedsideOptions { Listen = new IPEndPoint(IPAddress.Any, 0), Token = Token });
        bool Answers(string host) =>
            gatekeeper.IsOwnHost(new DefaultHttpContext { Request = { Host = new HostString(host, 5125) } }.Request);

        Assert.True(Answers("192.0.2.1"));
        Assert.True(Answers($"{Environment.MachineName}.local"));
        Assert.False(Answers($"{Environment.MachineName}.example"));
    }

    [Theory]
    [InlineData("GET", "")]
    [InlineData("GET", "?token=wrong")]
    [InlineData("GET", "events")]
    [InlineData("GET", "reports")]
    [InlineData("GET", "reports/7")]
    [InlineData("POST", "pause")]
    public async Task Nothing_is_given_or_done_without_the_token(string method, string path)
    {
        await using Bedside bedside = await Bedside.Start(Bedside.AnyPort with { Token = Token, Reports = new OneReport() });
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        request.Headers.Authorization = new("Bearer", "wrong");

        using HttpResponseMessage answer = await bedside.Client.SendAsync(request);
        Assert.Equal((HttpStatusCode.Unauthorized, false), (answer.StatusCode, bedside.Control.Paused));
        Assert.Contains("needs its token", await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task The_token_in_the_address_is_traded_for_a_cookie_that_does_not_hold_it()
    {
        await using Bedside bedside = await Bedside.Start(Bedside.AnyPort with { Token = Token });

        using HttpResponseMessage signIn = await bedside.Client.GetAsync($"?token={Uri.EscapeDataString(Token)}");
        Assert.Equal("/", signIn.Headers.Location!.ToString());
        Assert.Matches("^realtime-sleep-\\d+=[0-9A-F]{64};.*httponly", Assert.Single(signIn.Headers.GetValues("Set-Cookie")));
        Assert.Contains("Fit your headband", await bedside.Client.GetStringAsync(""));
    }

    [Fact]
    public async Task A_program_may_send_the_token_as_a_bearer()
    {
        await using Bedside bedside = await Bedside.Start(Bedside.AnyPort with { Token = "plain-ascii-token" });
        bedside.Client.DefaultRequestHeaders.Authorization = new("Bearer", "plain-ascii-token");

        using HttpResponseMessage answer = await bedside.Client.PostAsync("pause", null);
        Assert.True(bedside.Control.Paused);
    }
}
