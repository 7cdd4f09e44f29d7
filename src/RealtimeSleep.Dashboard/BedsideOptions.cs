using System.Net;

namespace RealtimeSleep.Dashboard;

/// <summary>How the bedside page is served.</summary>
internal sealed record BedsideOptions
{
    public const int DefaultPort = 5125;

    /// <summary>Port 0 takes any free port.</summary>
    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, DefaultPort);

    /// <summary>When set, every browser must present it. It is required when <see cref="Listen"/> is not loopback.</summary>
    public string? Token { get; init; }

    /// <summary>The page says that the wearer is simulated.</summary>
    public bool Simulated { get; init; }

    /// <summary>A control night: the page hears of no alert, so it never invites the person to relax.</summary>
    public bool Observe { get; init; }

    /// <summary>Null hides the list of reports.</summary>
    public IPastReports? Reports { get; init; }
}

/// <summary>
/// The morning reports of the person whom the page is for. A failure is a
/// <see cref="Monitoring.MonitorException"/>.
/// </summary>
internal interface IPastReports
{
    /// <summary>Newest first.</summary>
    IReadOnlyList<PastReport> List();

    /// <summary>A whole HTML page that needs no script, or null if the person has no such night.</summary>
    string? Render(long id);
}

/// <summary>One line in the list of reports.</summary>
internal sealed record PastReport(long Id, string Title, string Detail);
