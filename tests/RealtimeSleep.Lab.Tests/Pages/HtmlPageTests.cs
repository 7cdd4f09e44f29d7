using System.Xml.Linq;
using RealtimeSleep.Lab.Pages;

namespace RealtimeSleep.Lab.Tests.Pages;

public class HtmlPageTests
{
    private const string Markup = "<b a=\"1\">&";

    [Fact]
    public void Text_stays_text_wherever_it_goes()
    {
        string html = new HtmlPage(Markup).Heading(Markup).Paragraph(Markup).Table([Markup], [[Markup]])
            .Figure(Markup, Plots.Lines(Markup, Markup, new Curve(Markup, [0, 1], [1, 2])))
            .Figure(Markup, Plots.Intervals(Markup, [new Mark(Markup, Markup, 1, 0, 2)], reference: 1))
            .Figure(Markup, new HeatMap([Markup], [Markup], (_, _) => 1) { Label = (_, _) => Markup }.Draw()).ToString();

        Assert.DoesNotContain("<b ", html);
        Assert.DoesNotContain("a=\"1\"", html);
        Assert.Contains("<h1>&lt;b a=&quot;1&quot;&gt;&amp;</h1>", html);
    }

    [Theory]
    [InlineData(double.NaN), InlineData(0), InlineData(-3e12)]
    public void Unknown_and_constant_values_give_a_sound_picture(double value)
    {
        Drawing[] drawings =
        [
            Plots.Lines("x", "y", new Curve("c", [0, 1], [value, value])),
            Plots.Intervals("x", [new Mark("r", "s", value, value, value)], reference: 0),
            new HeatMap(["r"], ["c"], (_, _) => value).Draw(),
        ];

        Assert.All(drawings, drawing => Assert.DoesNotContain(
            XElement.Parse(drawing.ToSvg("plot")).Descendants().Attributes(), attribute => attribute.Value.Contains("NaN")));
    }
}
