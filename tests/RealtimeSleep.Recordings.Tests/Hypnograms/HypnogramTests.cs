using System.Text;

namespace RealtimeSleep.Recordings.Tests.Hypnograms;

public class HypnogramTests
{
    [Theory]
    [InlineData("W\nW\nN2\n?\nR\n")]
    [InlineData("\uFEFFwake\r\n\r\nSleep stage W\r\n\"Stage 2\"\r\nMovement time\r\nREM")]
    [InlineData("stage\nW\nW\nN2\n?\nR\n")]
    [InlineData("epoch;Stage\n1;W\n2;W\n3;n2\n4;\n5;R\n")]
    [InlineData("onset\tduration\ttrial_type\n0\t60\tSleep stage W\n60\t30\tSleep stage 2\n120\t30\tSleep stage R\n")]
    [InlineData("time,stage\n23:59:00,W\n00:00:00,N2\n00:00:30,?\n00:01:00,R\n")]
    public void Words_need_no_assumption(string text)
    {
        var hypnogram = Read(text);

        Assert.Equal("W W N2 ? R", Labels(hypnogram));
        Assert.Empty(hypnogram.Notices);
    }

    [Fact]
    public void Annotations_give_stages_and_the_start_time()
    {
        const string Lists = "+0\u001560\u0014Sleep stage W\u0014\0+10\u00142\u0014\0+90\u001530\u0014Sleep stage 4\u0014\0";

        var hypnogram = Reading.With(new EdfBytes { Signals = [], RecordSeconds = 0, Onsets = [0], Lists = Lists }.Build(),
            Hypnogram.Read);

        Assert.Equal(("W W ? N3", new DateTime(2021, 3, 2, 22, 30, 5)), (Labels(hypnogram), hypnogram.StartTime));
    }

    [Theory]
    [InlineData("0\n2\n4\n8\n", "W N2 R ?", "4 = R, 8 = ?")]
    [InlineData("0\n3\n4\n5\n", "W N3 N3 R", "4 = N3, 5 = R")]
    [InlineData("W\n1\n4\nR\n", "W N1 N3 R", "4 = N3")]
    [InlineData("onset,duration,stage_ai,stage_hum\n0,30,N1,W\n", "W", "\"stage_hum\" is read")]
    [InlineData("session,onset,stage\na,0,W\na,30,N1\nb,0,N2\n", "W N1 N2", "2 runs")]
    [InlineData("onset,duration,trial_type\n0,30,N2\n5,3,arousal\n", "N2", "other than sleep stages")]
    [InlineData("Scored by Ann\nW\nN1\n", "W N1", "title")]
    public void What_is_assumed_is_said(string text, string labels, string notice)
    {
        var hypnogram = Read(text);

        Assert.Equal(labels, Labels(hypnogram));
        Assert.Contains(notice, Assert.Single(hypnogram.Notices));
    }

    [Theory]
    [InlineData("5\n4\n3\n2\n1\n", "different ways")]
    [InlineData("W\nN2\nN7\nW\n", "line 3: \"N7\"")]
    [InlineData("stage_a,stage_b\nW,N1\n", "all hold stages")]
    [InlineData("subject,stage\n1,W\n2,W\n", "second person")]
    [InlineData("onset,duration,stage\n0,1e9,W\n", "limit")]
    [InlineData("time,stage\n1,W\n2,W\n3,N1\n", "not seconds")]
    [InlineData("a,b\n1.5,2.5\n", "no column of sleep stages")]
    [InlineData("", "no sleep stages")]
    public void What_cannot_be_told_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<RecordingException>(() => Read(text)).Message);

    private static Hypnogram Read(string text) => Reading.With(Encoding.UTF8.GetBytes(text), Hypnogram.Read);

    private static string Labels(Hypnogram hypnogram) => string.Join(' ', hypnogram.Stages.Select(stage => stage.ToLabel()));
}
