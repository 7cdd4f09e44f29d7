using System.CommandLine.Parsing;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Configuration;

/// <summary>Gathers settings from files, then the environment, then flags; each overrides the one before.</summary>
internal static class SettingsLoader
{
    public static Settings LoadSettings(this Invocation call, bool readDefaultFiles = true)
    {
        var settings = new Settings();
        string[] named = call.Arguments.GetValue<string[]>("--config") ?? [];
        foreach (ConfigFile file in named.Length > 0 || !readDefaultFiles ? named.Select(ConfigFile.Read) : DefaultFiles(call))
            ApplyFile(settings, file);
        ApplyOverrides(settings, call);
        return settings;
    }

    public static void ApplyFile(Settings settings, ConfigFile file)
    {
        foreach ((string section, string key, string value) in file.Entries)
        {
            if (NameAfter("device.", section) is { } device)
            {
                settings.DeviceSections.TryAdd(device, []);
                settings.DeviceSections[device][key] = value;
            }
            else if (NameAfter("bed.", section) is { } bed)
            {
                if (settings.BedSections.TryAdd(bed, new Settings()))
                    settings.BedSections[bed].Set(Keys.Participant, bed, $"The name of [{section}] in {file.Name}");
                settings.BedSections[bed].Set(key, value, $"[{section}] of {file.Name}");
            }
            else
            {
                settings.Set(section.Length > 0 ? $"{section}.{key}" : key, value, file.Name);
            }
        }
    }

    private static string? NameAfter(string prefix, string section) =>
        section.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? section[prefix.Length..].Trim() : null;

    private static IEnumerable<ConfigFile> DefaultFiles(Invocation call)
    {
        var early = new Settings();
        ApplyOverrides(early, call);
        string[] paths =
            [Path.Combine("configs", ConfigFile.DefaultName), Path.Combine(early.DataFolder(), ConfigFile.DefaultName)];
        foreach (ConfigFile file in paths.Where(File.Exists).Select(ConfigFile.Read).Where(file => file.Entries.Count > 0))
        {
            call.Terminal.Notify($"Settings from {file.Name}.");
            yield return file;
        }
    }

    private static void ApplyOverrides(Settings settings, Invocation call)
    {
        foreach ((string name, string value) in call.Terminal.Environment)
        {
            if (!name.StartsWith(Setting.EnvironmentPrefix, StringComparison.OrdinalIgnoreCase))
                continue;
            string spelled = name.Replace("__", "_");
            Setting setting = Keys.All
                .FirstOrDefault(known => known.EnvironmentName.Equals(spelled, StringComparison.OrdinalIgnoreCase))
                ?? throw new UsageException(
                    $"The environment variable {name} is not a setting. They are spelled as {Keys.HoldSeconds.EnvironmentName}.");
            settings.Set(setting, value, name);
        }

        foreach (string assignment in call.Arguments.GetValue<string[]>("--set") ?? [])
        {
            if (assignment.Split('=', 2) is not [var key, var value])
                throw new UsageException($"--set is '{assignment}', but it must be KEY=VALUE, such as alert.hold_seconds=30.");
            settings.Set(key.Trim(), value, "--set");
        }

        IEnumerable<SymbolResult> given = call.Arguments.RootCommandResult.Children.Concat(call.Arguments.CommandResult.Children);
        foreach (OptionResult flag in given.OfType<OptionResult>().Where(flag => !flag.Implicit))
        {
            if (Keys.All.FirstOrDefault(known => known.Flag?.Name == flag.Option.Name) is { } setting)
            {
                string text = flag.Tokens.Count > 0 ? flag.Tokens[^1].Value : setting.Flag!.Alone ?? "";
                settings.Set(setting, text, flag.Option.Name);
            }
        }
    }
}
