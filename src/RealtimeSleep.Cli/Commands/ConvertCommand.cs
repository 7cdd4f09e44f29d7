using System.CommandLine;
using RealtimeSleep.Cli.Configuration;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Cli.Commands;

internal sealed class ConvertCommand() : ToolCommand("convert", "Write any recording as EDF+, with its gaps and annotations.", 65)
{
    private readonly Argument<string> _input = new("IN") { Description = "A recording in any supported format." };
    private readonly Argument<string> _output = new("OUT")
    {
        Description = "The new file: EDF+, or 24-bit BDF+ if it ends in .bdf.",
    };

    public override IEnumerable<Symbol> Parameters => [_input, _output];

    public override Task RunAsync(Invocation call)
    {
        string path = call.Arguments.GetRequiredValue(_output);
        using Recording recording = call.LoadSettings().OpenRecording(call.Arguments.GetRequiredValue(_input));

        // Links and a BrainVision header's companions hide which files are the input, so nothing is ever overwritten.
        if (Path.Exists(path))
        {
            throw new MonitorException(
                $"{path} exists, and convert never overwrites a file. Give another name, or remove it first.");
        }
        if (path == "" || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new MonitorException($"There is no folder for '{path}'. Make the folder, or give another name.");
        IReadOnlyList<string> losses = Write(recording, path, call.Stop);
        foreach (string notice in recording.Notices.Concat(losses))
            call.Terminal.Notify(notice);
        call.Terminal.Notify($"Wrote {path}.");
        return Task.CompletedTask;
    }

    /// <summary>The file gets its name only once it is whole.</summary>
    private static IReadOnlyList<string> Write(Recording recording, string path, CancellationToken stop)
    {
        string partial = $"{path}.{Path.GetRandomFileName()}.partial";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            IReadOnlyList<string> losses;
            using (var output = new FileStream(partial, options))
            {
                losses = EdfPlusConverter.Convert(
                    recording, output, path.EndsWith(".bdf", StringComparison.OrdinalIgnoreCase), stop);
            }
            File.Move(partial, path, overwrite: false);
            return losses;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new MonitorException(
                $"{path} could not be written ({error.Message}). Check the folder's permissions and free space.", error);
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }
}
