using System.Text.Json.Nodes;

namespace RealtimeSleep.Lab.Pages;

/// <summary>Results for programs.</summary>
internal static class JsonOutput
{
    /// <summary>Null for a value that is not known.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    /// <summary>An array with one row on each line.</summary>
    public static void Write(JsonArray rows, TextWriter output) =>
        output.Write($"[\n{string.Join(",\n", rows.Select(row => row!.ToJsonString()))}\n]\n");
}
