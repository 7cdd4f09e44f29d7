using System.Net;
using System.Text;

namespace RealtimeSleep.Lab.Pages;

/// <summary>One HTML file that loads nothing and runs nothing. All text that it is given stays text.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 68rem; margin: 2rem auto;
               padding: 0 1rem; overflow-wrap: break-word }
        h1 { font-size: 1.6rem } h2 { font-size: 1.2rem; margin-top: 2.2rem } p { max-width: 50rem }
        .table { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px }
        th, td { padding: .25rem .7rem; text-align: left; border-bottom: 1px solid #dde2e8; white-space: nowrap }
        figure { display: inline-block; vertical-align: top; margin: .8rem 1.4rem .8rem 0; max-width: 100%; overflow-x: auto }
        figcaption { font-weight: 600; font-size: 14px } svg text { font-size: 12px; fill: #1c2430 } svg text.light { fill: #fff }
        """;

    private readonly StringBuilder _body = new();

    public HtmlPage Heading(string text) => Add($"<h2>{Escape(text)}</h2>");

    public HtmlPage Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    public HtmlPage Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        Add($"<div class=\"table\"><table>{Row("th", header)}{string.Concat(rows.Select(row => Row("td", row)))}</table></div>");

    /// <summary>A plot from <see cref="Plots"/> or <see cref="HeatMap"/>. Figures that fit stand side by side.</summary>
    public HtmlPage Figure(string caption, Drawing drawing) =>
        Add($"<figure><figcaption>{Escape(caption)}</figcaption>{drawing.ToSvg(caption)}</figure>");

    public void Save(string path) => OutputFile.Write(path, Encoding.UTF8.GetBytes(ToString()));

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Escape(title)}</title><style>{Style}</style></head>
        <body><h1>{Escape(title)}</h1>
        {_body}</body></html>

        """;

    internal static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Row(string tag, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";

    private HtmlPage Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
