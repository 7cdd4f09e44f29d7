namespace RealtimeSleep.Mqtt.Connecting;

/// <summary>How a message travels. No value both starts something and is retained.</summary>
internal enum Delivery
{
    /// <summary>QoS 0: the next one replaces it.</summary>
    Once,

    /// <summary>QoS 1.</summary>
    Assured,

    /// <summary>QoS 1, and kept by the broker for later subscribers.</summary>
    Retained,

    /// <summary>QoS 0, which brokers do not queue for a device that is away, and with an expiry for those that do.</summary>
    Start,

    /// <summary>QoS 1 with an expiry, so that it is not kept for a subscriber that is away.</summary>
    AssuredStart,
}

/// <summary>
/// A message to send, or one received; the latter is <see cref="Delivery.Retained"/> if it came from the broker's store.
/// </summary>
internal sealed record Message(string Topic, string Payload, Delivery Delivery = Delivery.Once)
{
    /// <summary>A start that is older than this is not delivered, by us or by a broker that speaks MQTT 5.</summary>
    public static readonly TimeSpan StartLifetime = TimeSpan.FromSeconds(5);
}
