using System.Text.Json;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Tests;

/// <summary>The result of running the tool in this process, with an empty data folder unless the test names one.</summary>
internal sealed record Cli(int ExitCode, string Output, string Errors)
{
    public string[] Lines => Output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public static Task<Cli> Run(params string[] args) => Run(new Dictionary<string, string>(), args);

    public static async Task<Cli> Run(Dictionary<string, string> environment, params string[] args)
    {
        using var data = new TempFolder();
        using var output = new StringWriter();
        using var errors = new StringWriter();
        environment.TryAdd("REALTIMESLEEP_DATA_DIR", data.Path);
        var terminal =
            new Terminal(TextWriter.Synchronized(output), TextWriter.Synchronized(errors)) { Environment = environment };
        int exitCode = await Program.Tool.RunAsync(args, terminal);
        return new Cli(exitCode, output.ToString(), errors.ToString());
    }

    public List<JsonElement> Events(string type) =>
        [.. Lines.Select(line => JsonElement.Parse(line)).Where(parsed => parsed.GetProperty("type").GetString() == type)];
}
