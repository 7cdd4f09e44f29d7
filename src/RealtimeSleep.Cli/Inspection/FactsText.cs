using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Cli.Inspection;

/// <summary>A recording's facts as plain lines, with a table of channels under each stream.</summary>
internal static class FactsText
{
    private const int WidestColumn = 40;

    public static void Write(RecordingFacts facts, TextWriter output)
    {
        foreach (string line in Lines(facts))
            output.WriteLine(Printable.Of(line).TrimEnd());
    }

    private static IEnumerable<string> Lines(RecordingFacts facts)
    {
        yield return $"Format       {facts.Format}";
        yield return $"Start        {Start(facts.StartTime)}";
        yield return $"Duration     {Duration(facts.DurationSeconds)}";
        yield return $"Annotations  {facts.Annotations}";
        ILookup<int, ChannelFacts> channels = facts.Channels.ToLookup(channel => channel.Stream);
        foreach ((int index, StreamFacts stream) in facts.Streams.Index())
        {
            string rate = stream.RateHz > 0 ? $"{stream.RateHz:0.###} Hz" : "irregular";
            string?[] parts = [stream.Headset, stream.Type, rate, $"{stream.Samples} samples"];
            yield return "";
            yield return $"Stream '{stream.Name}': "
                + $"{string.Join(", ", parts.Where(part => part is not (null or "") && part != stream.Name))}";
            foreach (string row in Table([["#", "Label", "Unit", "Type", "Use"], .. channels[index].Select(Row)]))
                yield return row;
        }

        string?[] remarks = [facts.EegProblem, facts.HeartProblem, .. facts.Notices];
        foreach (string remark in remarks.OfType<string>())
        {
            yield return "";
            yield return remark;
        }
    }

    private static string[] Row(ChannelFacts channel, int index) =>
        [$"{index + 1}", channel.Label, channel.Unit, channel.Type, Use(channel)];

    private static string Use(ChannelFacts channel) => channel.Use switch
    {
        null => "-",
        "left" or "right" => $"{channel.Use} EEG",
        var source => $"heart ({source.ToUpperInvariant()})",
    };

    private static IEnumerable<string> Table(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => Math.Min(WidestColumn, rows.Max(row => row[column].Length)))];
        return rows.Select(row => string.Concat(row.Select((cell, column) => $"  {cell.PadRight(widths[column])}")));
    }

    private static string Start(DateTime? start) =>
        start is { } time ? $"{time:yyyy-MM-dd HH:mm:ss}{(time.Kind == DateTimeKind.Utc ? " UTC" : "")}" : "unknown";

    private static string Duration(double? seconds) => seconds switch
    {
        null => "no signal",
        < 3600 => $"{seconds:0.###} s",
        _ => $"{seconds:0.###} s ({seconds / 3600:0.0} h)",
    };
}
