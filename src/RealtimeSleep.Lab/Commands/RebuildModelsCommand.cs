using System.CommandLine;
using RealtimeSleep.Lab.ShippedModels;
using RealtimeSleep.Monitoring.Risk;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class RebuildModelsCommand()
    : ToolCommand("rebuild-models", "Fit arousal.onnx and sws-risk.onnx again, and print the figures of their cards.", 90)
{
    private readonly Argument<string> _data =
        new("DATA") { Description = "The folder that holds eegmat/ and sleep-edf/index.csv." };
    private readonly Option<string> _output =
        new("--out") { HelpName = "DIR", Description = "Where to write.", DefaultValueFactory = _ => "models" };

    public override IEnumerable<Symbol> Parameters => [_data, _output];

    public override async Task RunAsync(Invocation call)
    {
        string data = call.Arguments.GetRequiredValue(_data);
        List<WakingRecording> waking = WakingRecording.ReadFolder(Path.Combine(data, "eegmat"));
        List<ScoredNight> nights = ScoredNight.ReadIndex(Path.Combine(data, "sleep-edf", "index.csv"));
        var evidence = new EvidenceTerm(waking.Where(recording => !recording.IsTask).SelectMany(recording => recording.Segments));
        string[] report =
        [
            "Arousal, leaving one person out:", "", ForecastSkill.TableHeader, .. ArousalTrainer.Evaluate(waking), "",
            "Baseline of a low night, leaving one person out:", "", ForecastSkill.TableHeader,
            .. RiskTrainer.Evaluate(nights, evidence), "",
            "Tonight's evidence:", "", .. evidence.Describe(),
        ];

        string folder = Directory.CreateDirectory(call.Arguments.GetRequiredValue(_output)).FullName;
        await File.WriteAllBytesAsync(Path.Combine(folder, ArousalModel.FileName), ArousalTrainer.Train(waking), call.Stop);
        await File.WriteAllBytesAsync(Path.Combine(folder, RiskModel.FileName), RiskTrainer.Train(nights, evidence), call.Stop);
        foreach (string line in report)
            call.Terminal.Output.WriteLine(line);
        call.Terminal.Notify($"Wrote {ArousalModel.FileName} and {RiskModel.FileName} to {folder}. Build again to embed them.");
    }
}
