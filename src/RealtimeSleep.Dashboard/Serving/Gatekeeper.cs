using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace RealtimeSleep.Dashboard.Serving;

/// <summary>Keeps other web sites, and anyone without the token, away from the person's data and devices.</summary>
internal sealed class Gatekeeper(BedsideOptions options)
{
    private const string BearerScheme = "Bearer ";

    private readonly bool _loopbackOnly = IPAddress.IsLoopback(options.Listen.Address);

    // Browsers send a cookie to every port of a host, so it holds a digest and not the token itself.
    private readonly string? _pass = string.IsNullOrEmpty(options.Token) ? null : Digest(options.Token);

    // A web site can point a name of its own at this machine (DNS rebinding), but not an address or a name in .local.
    public bool IsOwnHost(HttpRequest request)
    {
        string host = request.Host.Host;
        if (IPAddress.TryParse(host, out IPAddress? address))
            return !_loopbackOnly || IPAddress.IsLoopback(address);
        string[] names = _loopbackOnly
            ? ["localhost"]
            : ["localhost", Environment.MachineName, $"{Environment.MachineName}.local"];
        return names.Contains(host, StringComparer.OrdinalIgnoreCase);
    }

    // Browsers send Origin with every POST, so a request without one is from a program, or only reads.
    public static bool IsOwnOrigin(HttpRequest request)
    {
        bool fromOtherSite = request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        bool followsLink =
            HttpMethods.IsGet(request.Method) && request.Path == "/" && request.Headers["Sec-Fetch-Mode"] == "navigate";
        return (!fromOtherSite || followsLink)
            && (request.Headers.Origin.Count == 0
                || string.Equals(request.Headers.Origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase));
    }

    public bool IsSignedIn(HttpContext context)
    {
        string header = context.Request.Headers.Authorization.ToString();
        return _pass is null
            || IsPass(context.Request.Cookies[CookieName(context)])
            || (header.StartsWith(BearerScheme, StringComparison.OrdinalIgnoreCase)
                && IsPass(Digest(header[BearerScheme.Length..])));
    }

    /// <summary>Trades the right token in the address for a cookie.</summary>
    public bool TrySignIn(HttpContext context)
    {
        if (_pass is null || !IsPass(Digest(context.Request.Query["token"].ToString())))
            return false;
        var cookie = new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax, MaxAge = TimeSpan.FromDays(365) };
        context.Response.Cookies.Append(CookieName(context), _pass, cookie);
        return true;
    }

    private static string CookieName(HttpContext context) => $"realtime-sleep-{context.Connection.LocalPort}";

    private static string Digest(string token) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    private bool IsPass(string? offered) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(offered ?? ""), Encoding.UTF8.GetBytes(_pass!));
}
