using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Mqtt.Tests;

public class BrokerAddressTests
{
    [Theory]
    [InlineData("mqtt://pi.local", "mqtt://pi.local:1883", null, null)]
    [InlineData(" MQTTS://Pi.local/ ", "mqtts://pi.local:8883", null, null)]
    [InlineData("localhost:2000", "mqtt://localhost:2000", null, null)]
    [InlineData("mqtt://[::1]:2000", "mqtt://[::1]:2000", null, null)]
    [InlineData("mqtt://ann@host", "mqtt://host:1883", "ann", null)]
    [InlineData("mqtt://ann:p%40ss@host:1", "mqtt://host:1", "ann", "p@ss")]
    [InlineData("mqtt://ann:a@b/c#d:e?@host", "mqtt://host:1883", "ann", "a@b/c#d:e?")]
    public void Addresses_are_read_as_people_write_them(string url, string shown, string? user, string? password)
    {
        var address = BrokerAddress.Parse(url);
        Assert.Equal((shown, user, password), (address.ToString(), address.User, address.Password));
    }

    [Fact]
    public void A_login_given_apart_wins()
    {
        var address = BrokerAddress.Parse("mqtt://ann:old@host", password: "new");
        Assert.Equal(("ann", "new"), (address.User, address.Password));
    }

    [Theory]
    [InlineData("http://ann:secret@host", null, "scheme")]
    [InlineData("mqtt://ann:secret", null, "host and port")]
    [InlineData("mqtt://ann:secret@host:70000", null, "host and port")]
    [InlineData("mqtt://host:0", null, "host and port")]
    [InlineData("mqtt://host/topic", null, "host and port")]
    [InlineData("", null, "host and port")]
    [InlineData("mqtt://:secret@host", null, "no user")]
    [InlineData("mqtt://host", "ca.pem", "mqtts://")]
    [InlineData("mqtts://host", "missing.pem", "missing.pem")]
    public void A_bad_address_names_the_cause_and_not_the_password(string url, string? caFile, string cause)
    {
        string message = Assert.Throws<MonitorException>(() => BrokerAddress.Parse(url, caFile: caFile)).Message;
        Assert.Contains(cause, message);
        Assert.DoesNotContain("secret", message);
    }

    [Fact]
    public void Any_text_is_an_address_or_a_clear_error()
    {
        var random = new Random(1);
        for (int i = 0; i < 5000; i++)
        {
            string text = new(random.GetItems<char>(":/@[]%.1a- #é\u00ad\ud800\u200f", random.Next(8)));
            Exception? error = Record.Exception(() => BrokerAddress.Parse(text));
            Assert.True(error is null or MonitorException, $"{Uri.EscapeDataString(text)}: {error}");
        }
    }
}
