using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab;

internal static class Program
{
    public static Tool Tool { get; } = new(
        typeof(Program).Assembly,
        "Features, evaluation and training for RealtimeSleep, on your own recordings. Not a medical device.");

    private static Task<int> Main(string[] args) => Tool.RunProcessAsync(args);
}
