using System.CommandLine;
using System.Text;
using RealtimeSleep.Lab.Bold;
using RealtimeSleep.Lab.Fingerprints;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Fingerprints;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class FingerprintCommand() : ToolCommand("fingerprint", "Learn the EEG pattern that predicts a BOLD signal.", 50)
{
    private readonly Argument<string> _eeg = new("EEG") { Description = "A recording, already cleaned of scanner artefacts." };
    private readonly Argument<string> _bold = new("BOLD") { Description = "A table of region series, or a NIfTI-1 run." };
    private readonly Option<bool> _json = new("--json") { Description = "Write one object in place of the table." };

    private readonly Option<string?>
        _tr = Flags.Text("--tr", "SECONDS", "The time between volumes. A NIfTI header may give it."),
        _region = Flags.Text("--region", "NAME", "The column or atlas label, if there are several."),
        _mask = Flags.Text("--mask", "FILE", "A NIfTI mask or label atlas on the run's grid.", "--atlas"),
        _offset = Flags.Text("--offset", "SECONDS", "When in the EEG the first volume is. Default: 0."),
        _marker = Flags.Text("--marker", "TEXT", "Align by the EEG's volume markers, such as R128."),
        _skip = Flags.Text("--skip-markers", "N", "How many of the first markers belong to discarded volumes."),
        _set = Flags.Text("--set", "SET", "The EEG features: lc (the default), tp, rmsf, ipc or wnd."),
        _folds = Flags.Text("--folds", "KIND", "The outer folds: blocked (the default), random or gapped."),
        _channels = Flags.Text("--channels", "LABELS", "The EEG channels to use, with commas. Default: all."),
        _unit = Flags.Text("--unit", "UNIT", "The true unit of the EEG: uV, mV or V."),
        _rate = Flags.Text("--rate", "HZ", "The sampling rate of a text recording that does not give it."),
        _seed = Flags.Text("--seed", "N", "Seeds the random splits. Default: 0."),
        _html = Flags.Text("--html", "FILE", "Also write a page with the prediction and the weights."),
        _csv = Flags.Text("--prediction", "FILE", "Also write BOLD and its prediction as CSV."),
        _model = Flags.Text("--out", "FILE", "Also export the fingerprint as ONNX, for monitor --fingerprint.", "--export");

    public override IEnumerable<Symbol> Parameters =>
    [
        _eeg, _bold, _tr, _region, _mask, _offset, _marker, _skip, _set, _folds, _channels, _unit, _rate, _seed,
        _json, _html, _csv, _model,
    ];

    public override Task RunAsync(Invocation call)
    {
        ParseResult arguments = call.Arguments;
        var set = Flags.Choose<FingerprintSet>(_set.Name, arguments.GetValue(_set) ?? "lc");
        var folds = Flags.Choose<FoldKind>(_folds.Name, arguments.GetValue(_folds) ?? "blocked");
        int seed = arguments.Whole(_seed, 0) ?? 0;
        CheckOutputs(arguments);

        var options = new RecordingOptions { RateHz = arguments.Number(_rate, 1, 1e6) };
        using var recording = Recording.Open(arguments.GetRequiredValue(_eeg), options);
        var eeg = new ScannerEeg(recording, arguments.List(_channels), arguments.GetValue(_unit));
        if (set is FingerprintSet.Ipc or FingerprintSet.Wnd && eeg.Channels.Length < 2)
            throw new MonitorException("Coherency needs two channels or more. Add to --channels, or choose another --set.");
        (string region, BoldTrack bold) = ReadBold(call, eeg);
        var layout = new RegressorLayout(set, eeg.Channels);
        Design design = DesignBuilder.Build(eeg, layout, bold, call.Terminal.Notify, call.Stop);
        foreach (string notice in recording.Notices)
            call.Terminal.Notify(notice);

        var validation = CrossValidation.Run(design, folds, seed, call.Terminal.Notify, call.Stop);
        Report(call, new FingerprintResult(region, layout, folds, design, validation), seed);
        return Task.CompletedTask;
    }

    private void CheckOutputs(ParseResult arguments)
    {
        List<string?> taken = [arguments.GetValue(_eeg), arguments.GetValue(_bold), arguments.GetValue(_mask)];
        foreach (Option<string?> output in new[] { _html, _csv, _model })
        {
            OutputFile.Check(arguments.GetValue(output), taken);
            taken.Add(arguments.GetValue(output));
        }
    }

    private (string Region, BoldTrack Track) ReadBold(Invocation call, ScannerEeg eeg)
    {
        ParseResult arguments = call.Arguments;
        (double? given, double? offset) = (arguments.Number(_tr, 0.01, 30), arguments.Number(_offset, -1e6, 1e6));
        (string? marker, int? skipped) = (arguments.GetValue(_marker), arguments.Whole(_skip, 0));
        if (marker is null ? skipped is not null : offset is not null)
            throw new UsageException("Align either by --offset, or by --marker and perhaps --skip-markers.");

        var bold = BoldSeries.Read(arguments.GetRequiredValue(_bold), arguments.GetValue(_mask));
        int region = bold.Find(arguments.GetValue(_region));
        double tr = given ?? bold.TrSeconds
            ?? throw new UsageException("The BOLD file does not give the time between its volumes. Give it with --tr SECONDS.");
        if (bold.TrSeconds is { } stated && (given is null || Math.Abs(stated - tr) > 1e-3))
            call.Terminal.Notify($"The NIfTI header gives a TR of {stated:0.###} s; {tr:0.###} s is used.");
        return (bold.Regions[region], marker is null
            ? BoldTrack.AtOffset(bold.Values[region], tr, offset ?? 0)
            : BoldTrack.AtMarkers(bold.Values[region], tr, eeg.MarkerSeconds(marker), skipped));
    }

    private void Report(Invocation call, FingerprintResult result, int seed)
    {
        ParseResult arguments = call.Arguments;
        call.Terminal.Output.WriteLine(arguments.GetValue(_json) ? result.ToJson() : result.ToText().TrimEnd());
        var whole = new Lazy<SparseModel>(() => PenaltyChoice.Fit(result.Design, result.Design.AllRows, seed, call.Stop));
        if (arguments.GetValue(_html) is { } html)
            FingerprintPage.Of(result).Save(html);
        if (arguments.GetValue(_csv) is { } csv)
            OutputFile.Write(csv, Encoding.UTF8.GetBytes(result.ToCsv(whole.Value)));
        if (arguments.GetValue(_model) is { } model)
            OutputFile.Write(model, FingerprintExport.ToOnnx(result.Layout, whole.Value, card: result.ToJson()));
    }
}
