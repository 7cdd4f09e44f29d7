using RealtimeSleep.Lsl;
using RealtimeSleep.Monitoring.Sources.Live;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Configuration;

/// <summary>The LSL settings as the libraries' own options. They override an lsl_api.cfg, which overrides the defaults.</summary>
internal static class LslMeaning
{
    /// <param name="settings">The program's settings.</param>
    /// <param name="terminal">Its environment may name the lsl_api.cfg; without it, the process's environment does.</param>
    public static LslSettings Lsl(this Settings settings, Terminal? terminal = null)
    {
        LslSettings file =
            LslSettings.Load(terminal?.Environment.GetValueOrDefault("LSLAPICFG") is { Length: > 0 } path ? path : null);
        return file with
        {
            Scope = settings.Get(Keys.LslScope) switch
            {
                DiscoveryScope.Machine => LslScope.Machine,
                DiscoveryScope.Network => LslScope.Network,
                _ => file.Scope,
            },
            // Whoever asks for this computer alone does not want a file's peers asked either.
            Peers = settings.Get(Keys.LslPeers) ?? (settings.Get(Keys.LslScope) == DiscoveryScope.Machine ? [] : file.Peers),
        };
    }

    /// <inheritdoc cref="Lsl"/>
    public static LslSourceOptions LslSource(this Settings settings, Terminal? terminal = null) => new()
    {
        Settings = settings.Lsl(terminal),
        LiblslPath = settings.Get(Keys.Liblsl) is var path && path == Keys.Automatic ? "" : path,
        StreamName = settings.Get(Keys.Stream),
        HeartStreamName = settings.Get(Keys.HeartStream),
        Channels = settings.Channels(),
    };
}
