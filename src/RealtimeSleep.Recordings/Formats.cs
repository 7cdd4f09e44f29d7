using RealtimeSleep.Recordings.Edf;
using RealtimeSleep.Recordings.Files;

namespace RealtimeSleep.Recordings;

/// <summary>Chooses a reader by a file's first bytes.</summary>
internal static class Formats
{
    public static Recording Open(InputFile file, RecordingOptions options)
    {
        byte[] head = file.ReadHead();
        if (head.Length == 0 || options.RateHz <= 0)
            throw file.Error("the file is empty.");
        if (EdfHeader.Begins(head))
            return new EdfRecording(file);
        throw file.Error("this is not an EDF or BDF recording.");
    }
}
