using System.Text;
using Microsoft.Extensions.Configuration.Ini;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Configuration;

/// <summary>An INI file of settings.</summary>
/// <param name="Name">Its path or profile name, for messages.</param>
/// <param name="Entries">Each key, in lower case, with its section and value.</param>
internal sealed record ConfigFile(string Name, IReadOnlyList<(string Section, string Key, string Value)> Entries)
{
    public const string DefaultName = "realtime-sleep.ini";

    private const string FormatVersion = "1";
    private const int LargestBytes = 4 << 20;

    /// <summary>Reads a file, or failing that the built-in profile of that name.</summary>
    public static ConfigFile Read(string pathOrProfile)
    {
        if (File.Exists(pathOrProfile))
        {
            return new FileInfo(pathOrProfile).Length <= LargestBytes
                ? FromText(pathOrProfile, TextFile.ReadAllText(pathOrProfile))
                : throw new UsageException($"'{pathOrProfile}' is over {LargestBytes >> 20} MB, so it is not a settings file.");
        }

        System.Reflection.Assembly program = typeof(ConfigFile).Assembly;
        string resource = pathOrProfile.ToLowerInvariant() + ".ini";
        using Stream profile = program.GetManifestResourceStream(resource) ?? throw new UsageException(
            $"--config names '{pathOrProfile}', which is neither a file nor one of the profiles "
            + $"{string.Join(", ", program.GetManifestResourceNames().Order().Select(Path.GetFileNameWithoutExtension))}.");
        using var reader = new StreamReader(profile);
        return FromText($"the profile {pathOrProfile}", reader.ReadToEnd());
    }

    public static ConfigFile FromText(string name, string text)
    {
        List<(string Section, string Key, string Value)> entries = [];
        foreach ((string path, string? value) in ReadIni(name, text))
        {
            int colon = path.LastIndexOf(':');
            string key = path[(colon + 1)..].ToLowerInvariant().Replace('-', '_');
            entries.Add((path[..Math.Max(colon, 0)].Trim(), key, value ?? ""));
        }

        // Otherwise the comment would silently become part of a label or path. Payloads and passwords may hold anything.
        if (entries.Find(entry => !entry.Key.Contains("payload") && !entry.Key.EndsWith("password", StringComparison.Ordinal)
            && entry.Value.Contains(" # ")) is { Key: not null } commented)
        {
            throw new UsageException(
                $"{commented.Key} in {name} is followed by a comment. Put the comment on a line of its own.");
        }

        if (entries.Find(IsVersion).Value is { } version and not FormatVersion)
        {
            throw new UsageException(version.All(char.IsAsciiDigit)
                ? $"{name} has format version {version}, but this program reads version {FormatVersion}. Update RealtimeSleep."
                : $"version in {name} is '{version}', but it must be {FormatVersion}. A comment takes a whole line.");
        }

        entries.RemoveAll(IsVersion);
        return new ConfigFile(name, entries);
    }

    private static bool IsVersion((string Section, string Key, string Value) entry) => entry is ("", "version", _);

    private static IDictionary<string, string?> ReadIni(string name, string text)
    {
        try
        {
            return IniStreamConfigurationProvider.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)));
        }
        catch (FormatException error)
        {
            string cause = error.Message.Length > 200 ? error.Message[..200] + "…" : error.Message;
            throw new UsageException(
                $"{name} cannot be read. {cause} Each line is a [section], a key = value given once, or a # comment.");
        }
    }
}
