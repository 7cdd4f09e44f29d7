using RealtimeSleep.Monitoring;
using static RealtimeSleep.Mqtt.Tests.Samples;

namespace RealtimeSleep.Mqtt.Tests;

public class DeviceRoutineTests
{
    [Theory]
    [InlineData("kind=plug", "no profile")]
    [InlineData("profile=", "profile = \"\"")]
    [InlineData("profile=custom | topic=a | start=on | stop=off  ; for the fan", "line of its own")]
    [InlineData("profile=hue", "\"hue\"")]
    [InlineData("profile=tasmota | topic=a", "no kind")]
    [InlineData("profile=tasmota | kind=plug | topik=a", "topik")]
    [InlineData("profile=tasmota | kind=plug | topic=a/#", "topic = \"a/#\"")]
    [InlineData("profile=tasmota | kind=plug | topic=a\u001b[2J", "topic = \"a?[2J\"")]
    [InlineData("profile=wled | topic=a | kind=plug", "kind = \"plug\"")]
    [InlineData(Plug + " | brightness=5", "unknown key \"brightness\"")]
    [InlineData(Lamp + " | minuts=5", "unknown key \"minuts\"")]
    [InlineData(Lamp + " | minutes=NaN", "minutes = \"NaN\"")]
    [InlineData(Lamp + " | minutes=0", "from 0.05 to 100")]
    [InlineData(Lamp + " | kelvin=2,700", "kelvin = \"2,700\"")]
    [InlineData(Lamp + " | fade=maybe", "true or false")]
    [InlineData("profile=custom | topic=a | start=on", "no stop")]
    [InlineData("profile=custom | topic=a | start=TOGGLE | stop=TOGGLE", "toggle")]
    [InlineData(Speaker + " | volume_payload=loud", "{volume}")]
    public void A_mistake_is_named_with_its_section(string keys, string expected)
    {
        string message = Assert.Throws<MonitorException>(() => Routine(keys)).Message;
        Assert.Contains("[device.bedside]", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void Any_value_is_refused_clearly_or_gives_a_routine_that_runs()
    {
        var random = new Random(1);
        string[] keys = ["minutes", "brightness", "kelvin", "fade", "fade_out_seconds", "relay", "volume"];
        string[] values = ["", "0", "-1", "0,05", "1", "20", "100", "1e308", "∞", "6500", "no", "\ud800", "1,2,3"];
        int accepted = 0;
        for (int i = 0; i < 3000; i++)
        {
            string device = random.GetItems([Lamp, TasmotaLamp.Replace(" | brightness=40", ""), "profile=wled | topic=a"], 1)[0];
            string text = $"{device} | {keys[random.Next(keys.Length)]}={values[random.Next(values.Length)]}";
            if (Record.Exception(() => Routine(text)) is MonitorException)
                continue;
            DeviceRoutine routine = Routine(text);
            Assert.NotEmpty(routine.Profile.Start(routine.Duration));
            Assert.All(routine.Profile.Fade(routine.Duration), cue => Assert.InRange(cue.At, TimeSpan.Zero, routine.Duration));
            accepted++;
        }

        Assert.InRange(accepted, 300, 2700);
    }
}
