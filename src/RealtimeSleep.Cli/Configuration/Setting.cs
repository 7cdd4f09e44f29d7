using System.CommandLine;

namespace RealtimeSleep.Cli.Configuration;

/// <summary>Something that the config file, the environment and perhaps a flag can set.</summary>
/// <param name="key">As <c>section.name</c>.</param>
internal abstract class Setting(string key)
{
    public const string EnvironmentPrefix = "REALTIMESLEEP_";

    public string Key => key;

    public string EnvironmentName => EnvironmentPrefix + key.Replace('.', '_').ToUpperInvariant();

    /// <summary>Null if only <c>--set</c> reaches it.</summary>
    public SettingFlag? Flag { get; init; }

    /// <exception cref="FormatException">The message says what the value must be.</exception>
    public abstract object? Parse(string text);

    public Option CreateOption()
    {
        SettingFlag flag = Flag ?? throw new InvalidOperationException($"{Key} has no flag.");
        return flag.ValueName is null
            ? new Option<bool>(flag.Name) { Description = flag.Help, Arity = ArgumentArity.Zero }
            : new Option<string>(flag.Name)
            {
                Description = flag.Help,
                HelpName = flag.ValueName,
                Arity = flag.Alone is null ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne,
            };
    }
}

internal sealed class Setting<T>(string key, Func<string, T> parse) : Setting(key)
{
    public override object? Parse(string text) => parse(text);
}

/// <param name="Name">With its dashes.</param>
/// <param name="ValueName">What the help calls its value; null for a switch.</param>
/// <param name="Help">One sentence.</param>
/// <param name="Alone">The value when the flag is given without one.</param>
internal sealed record SettingFlag(string Name, string? ValueName, string Help, string? Alone = null);
