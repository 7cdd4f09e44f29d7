using System.Text;
using RealtimeSleep.History.Nights;
using RealtimeSleep.History.Reporting.Drawing;
using static RealtimeSleep.History.Reporting.Drawing.Markup;

namespace RealtimeSleep.History.Reporting;

/// <summary>One night as a page that needs no other file, no script and no network.</summary>
internal static class MorningReport
{
    /// <param name="night">The night to report.</param>
    /// <param name="history">The participant's stored nights, oldest first.</param>
    /// <param name="dark">Dark whatever the browser prefers, for reading in bed.</param>
    public static string Render(Night night, IReadOnlyList<NightSummary> history, bool dark = false)
    {
        NightSummary summary = night.Summary;
        var time = Axis.Time(summary.Seconds, summary.ClockStart);
        return Html($"""
            <!doctype html>
            <html lang="en" class="{(dark ? "dark" : "")}">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <title>{summary.Title()} · RealtimeSleep</title>
            <style>{Style()}</style>
            </head>
            <body>
            {Overview.Of(summary)}
            <main>
            {Section("Sleep stages", StagesSection.Of(summary, time))}
            {Section("Brain waves", SpectrogramSection.Of(night, time))}
            {Section("Heart rate and variability", HeartSection.Of(night, time))}
            {Section("The evening", EveningSection.Of(night))}
            {Section("Forecast and outcome", ForecastSection.Of(summary))}
            {Section("Trend over nights", TrendSection.Of(summary, history))}
            </main>
            <footer><p>{Provenance(summary)} RealtimeSleep is not a medical device, and this report is not a diagnosis.
            If your sleep worries you, talk to a doctor.</p></footer>
            </body>
            </html>

            """).Text!.Replace(" %", "\u00a0%");
    }

    /// <summary>Stands in for a chart that this night has no data for.</summary>
    internal static Markup Missing(NightSummary night, string otherwise) => night.Heading.Origin == NightOrigin.Import
        ? Html($"""<p class="missing">Only this night's sleep stages were imported.</p>""")
        : Html($"""<p class="missing">{otherwise}</p>""");

    private static Markup Section(string title, Markup content) => Html($"<section><h2>{title}</h2>\n{content}</section>");

    private static string Provenance(NightSummary night) => night.Heading.Origin == NightOrigin.Import
        ? "The stages were scored elsewhere, and are shown as they were imported."
        : "A computer model estimated the stages from one or two EEG sensors. A sleep laboratory would score part of the night "
            + "differently, and the deep-sleep share can be off by several points, so trust the trend more than one night.";

    private static Markup Style()
    {
        using var css = new StreamReader(typeof(MorningReport).Assembly.GetManifestResourceStream("report.css")!, Encoding.UTF8);
        return new Markup(css.ReadToEnd());
    }
}
