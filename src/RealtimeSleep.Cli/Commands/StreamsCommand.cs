using System.CommandLine;
using System.Text.Json;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Sources.Live;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Commands;

internal sealed class StreamsCommand() : ToolCommand("streams", "List the LSL streams in reach, and how each would be used.", 50)
{
    public override IEnumerable<Symbol> Parameters =>
    [
        new Option<bool>("--listen") { Description = "Also read the chosen streams for a few seconds, and check their samples." },
        .. SharedFlags.For(Keys.Stream, Keys.HeartStream, Keys.LslScope, Keys.LslPeers, Keys.Liblsl),
    ];

    public override async Task RunAsync(Invocation call)
    {
        LslSourceOptions options = call.LoadSettings().LslSource(call.Terminal);
        StreamsReport report = await StreamsReport.MakeAsync(options, call.Arguments.GetValue<bool>("--listen"), call.Stop);
        TextWriter output = call.Terminal.Output;
        if (call.Json())
        {
            output.WriteLine(JsonSerializer.Serialize(report, JsonSerializerOptions.Web));
            return;
        }

        if (report.ConfigFile is { } file)
            output.WriteLine($"LSL settings are read from {Printable.Of(file)}.");
        foreach (StreamsReport.Entry stream in report.Streams)
        {
            output.WriteLine(stream.Summary);
            output.WriteLine($"    channels: {stream.ChannelList}");
            output.WriteLine($"    use: {stream.Use}");
            foreach (string note in stream.Notes)
                output.WriteLine($"    {note}");
            output.WriteLine();
        }

        foreach (string sentence in report.Advice)
            output.WriteLine(sentence);
        if (report.Ready)
            output.WriteLine("Ready: 'realtime-sleep monitor' will use the streams as shown.");
    }
}
