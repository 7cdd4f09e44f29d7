using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli;

internal static class Program
{
    public static Tool Tool { get; } = new(
        typeof(Program).Assembly,
        "Watches EEG and heart at bedtime, forecasts slow-wave sleep, and starts relaxation devices. Not a medical device.",
        SharedFlags.Create);

    private static Task<int> Main(string[] args) => Tool.RunProcessAsync(args);
}
