using System.Net;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Selection;
using RealtimeSleep.Mqtt;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Configuration;

/// <summary>The settings of the broker and the devices, as the MQTT library's own types.</summary>
internal static class MqttSettings
{
    /// <summary>The broker that <c>--mqtt</c> names; null if it is not set, or is <c>none</c>.</summary>
    public static BrokerAddress? Broker(this Settings settings)
    {
        if (settings.Get(Keys.Mqtt) is not { } url || ChannelOptions.IsNone(url))
            return null;
        return AsUsage(() => BrokerAddress.Parse(
            url, settings.Get(Keys.MqttUser), settings.Get(Keys.MqttPassword), settings.Get(Keys.MqttCaFile)));
    }

    public static IReadOnlyList<DeviceRoutine> Routines(this Settings settings) =>
        [.. settings.ChosenDeviceSections().Select(section => AsUsage(() => DeviceRoutine.Parse(section.Name, section.Keys)))];

    /// <summary>Where a monitor with these settings has its embedded broker.</summary>
    public static IPEndPoint BrokerListen(this Settings settings) =>
        settings.Get(Keys.MqttListen) ?? new IPEndPoint(IPAddress.Loopback, Keys.BrokerPort);

    /// <summary>
    /// The broker that a monitor on this computer with these settings uses: the named one, or its embedded one.
    /// </summary>
    public static BrokerAddress MonitorsBroker(this Settings settings) => settings.Get(Keys.Mqtt) is null
        ? EmbeddedBroker.AddressOf(settings.BrokerListen(), settings.Get(Keys.MqttUser), settings.Get(Keys.MqttPassword))
        : settings.Broker()
            ?? throw new UsageException("This command needs a broker, but --mqtt is none. Give mqtt://HOST:PORT.");

    private static T AsUsage<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (MonitorException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
