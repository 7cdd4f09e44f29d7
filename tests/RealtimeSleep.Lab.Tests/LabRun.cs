using System.Text.Json.Nodes;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Tests;

/// <summary>One run of the lab tool, in this process.</summary>
internal sealed record LabRun(int ExitCode, string Output, string Errors)
{
    public static Workers Workers => new(new Terminal(TextWriter.Null, TextWriter.Null), CancellationToken.None);

    public static LabRun Of(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        var terminal = new Terminal(output, TextWriter.Synchronized(errors));
        int exitCode = Program.Tool.RunAsync(arguments, terminal).GetAwaiter().GetResult();
        return new LabRun(exitCode, output.ToString(), errors.ToString());
    }

    public LabRun Succeeded()
    {
        Assert.True(ExitCode == 0, Errors);
        return this;
    }

    public JsonArray Json() => JsonNode.Parse(Succeeded().Output).AsArray();

    public FeatureTable Table()
    {
        using var folder = new TempFolder();
        return FeatureCsv.Read(folder.Write("features.csv", Succeeded().Output));
    }
}
