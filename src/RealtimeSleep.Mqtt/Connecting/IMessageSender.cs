namespace RealtimeSleep.Mqtt.Connecting;

/// <summary>The sending side of a connection. Both methods throw if it fails.</summary>
internal interface IMessageSender
{
    /// <summary>Completes when the message is written, or acknowledged if it goes at QoS 1.</summary>
    Task PublishAsync(Message message);

    /// <summary>Comes before any start: written to a frozen broker, a start would be delivered whenever it thaws.</summary>
    Task PingAsync();
}
