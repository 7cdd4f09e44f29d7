using RealtimeSleep.Monitoring.Sources;

namespace RealtimeSleep.Monitoring.Selection;

/// <summary>Recognises a device from how its software describes a stream.</summary>
internal static class Headsets
{
    private const string OpenBci = "OpenBCI";

    private static readonly (string Clue, string Device)[] Clues =
    [
        ("muse", "Muse"), ("mind monitor", "Muse"), ("openbci", OpenBci), ("obci", OpenBci), ("brainflow", "BrainFlow board"),
        ("polar", "Polar H10"), ("bitalino", "BITalino"), ("opensignals", "BITalino"), ("emotiv", "Emotiv"),
    ];

    public static string? Recognise(SourceStream stream) => Clues
        .FirstOrDefault(known => $"{stream.Name} {stream.SourceId}".Contains(known.Clue, StringComparison.OrdinalIgnoreCase)).Device;

    /// <summary>These name no electrodes, and their standard montage puts Fp1 and Fp2 first.</summary>
    public static bool IsOpenBci(SourceStream stream) => Recognise(stream) is OpenBci or "BrainFlow board";
}
