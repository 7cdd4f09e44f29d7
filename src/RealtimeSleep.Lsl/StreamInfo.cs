using System.Net;
using System.Xml.Linq;
using RealtimeSleep.Lsl.Native;

namespace RealtimeSleep.Lsl;

/// <summary>The type of a stream's values on the wire.</summary>
public enum ChannelFormat
{
    /// <summary><c>float32</c>.</summary>
    Real32,

    /// <summary><c>double64</c>.</summary>
    Real64,

    /// <summary><c>string</c>, in UTF-8.</summary>
    Text,

    /// <summary><c>int32</c>.</summary>
    Whole32,

    /// <summary><c>int16</c>.</summary>
    Whole16,

    /// <summary><c>int8</c>, signed.</summary>
    Whole8,

    /// <summary><c>int64</c>.</summary>
    Whole64,
}

/// <summary>One channel's description. Whatever the sender leaves out is empty.</summary>
/// <param name="Label">Such as <c>AF7</c>.</param>
/// <param name="Unit">Such as <c>microvolts</c>.</param>
/// <param name="Type">Such as <c>EEG</c>.</param>
public sealed record ChannelInfo(string Label, string Unit = "", string Type = "");

/// <summary>Describes a stream. All text comes from the sender and is not to be trusted.</summary>
/// <param name="Name">Never empty.</param>
/// <param name="Type">The content type, such as <c>EEG</c>; may be empty.</param>
/// <param name="ChannelCount">Values per sample.</param>
/// <param name="RateHz">The nominal rate; 0 if irregular.</param>
/// <param name="Format">The type of the values on the wire.</param>
public sealed record StreamInfo(
    string Name, string Type, int ChannelCount, double RateHz, ChannelFormat Format = ChannelFormat.Real32)
{
    /// <summary>Identifies the device across restarts. Without one, an inlet cannot recover.</summary>
    public string SourceId { get; init; } = "";

    /// <summary>
    /// The channels that the sender describes: none in a discovery reply, and perhaps too few in the full info.
    /// </summary>
    public IReadOnlyList<ChannelInfo> Channels { get; init; } = [];

    /// <summary>The free-form <c>desc</c> element. An outlet sends it in place of <see cref="Channels"/>.</summary>
    public XElement? Description { get; init; }

    /// <summary>Identifies one run of one outlet.</summary>
    public string Uid { get; internal init; } = "";

    /// <summary>The name that the sender's computer gives itself.</summary>
    public string Hostname { get; internal init; } = "";

    /// <summary>Where the discovery reply came from; <see cref="IPAddress.None"/> through liblsl, which does not tell.</summary>
    public IPAddress Address { get; internal init; } = IPAddress.Loopback;

    /// <summary>110, or 100 for senders older than liblsl 1.10, which only liblsl can read.</summary>
    public int ProtocolVersion { get; internal init; } = 110;

    internal string SessionId { get; init; } = "";

    internal double CreatedAtSeconds { get; init; }

    internal int DataPort { get; init; }

    internal int ServicePort { get; init; }

    /// <summary>The stream as liblsl resolved it. Only this handle knows the address.</summary>
    internal Liblsl.InfoHandle? NativeHandle { get; init; }

    /// <summary>The step between deduced stamps.</summary>
    internal double IntervalSeconds => RateHz > 0 ? 1 / RateHz : 0;
}
