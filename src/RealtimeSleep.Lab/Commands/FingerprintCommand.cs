using System.CommandLine;
using RealtimeSleep.Lab.Bold;
using RealtimeSleep.Lab.Fingerprints;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Fingerprints;
using RealtimeSleep.Recordings;
using RealtimeSleep.Tooling;

namespace RealtimeSleep.Lab.Commands;

internal sealed class FingerprintCommand()
    : ToolCommand("fingerprint", "Learn the EEG pattern that predicts a brain region's BOLD signal.", position: 70)
{
    private readonly Argument<string> _eeg = new("EEG") { Description = "A recording, already cleaned of scanner artefacts." };
    private readonly Argument<string> _bold = new("BOLD") { Description = "A table of region series, or a NIfTI-1 run." };
    private readonly Option<double?> _tr = Option<double?>("--tr", "SECONDS", "The time between volumes. A NIfTI header may give it.");
    private readonly Option<string?> _region = Option<string?>("--region", "NAME", "The column or atlas label, if there are several.");
    private readonly Option<string?> _mask = Option<string?>("--mask", "FILE", "A NIfTI mask or label atlas on the run's grid.", "--atlas");
    private readonly Option<double?> _offset = Option<double?>("--offset", "SECONDS", "When in the EEG the first volume is. Default: 0.");
    private readonly Option<string?> _marker = Option<string?>("--marker", "TEXT", "Align by the EEG's volume markers, such as R128.");
    private readonly Option<int?> _skip = Option<int?>("--skip-markers", "N", "How many of the first markers belong to discarded volumes.");
    private readonly Option<FeatureSet> _set = Option<FeatureSet>("--set", "lc|tp|rmsf|ipc|wnd", "The EEG features. Default: lc.");
    private readonly Option<FoldKind> _folds = Option<FoldKind>("--folds", "blocked|random|gapped", "The outer folds. Default: blocked.");
    private readonly Option<string?> _channels = Option<string?>("--channels", "F3,F4", "The EEG channels to use. Default: all.");
    private readonly Option<string?> _unit = Option<string?>("--unit", "uV|mV|V", "The EEG's unit, if the file does not give it.");
    private readonly Option<double?> _rate = Option<double?>("--rate", "HZ", "The rate of a text recording without a time column.");
    private readonly Option<int> _seed = Option<int>("--seed", "N", "Seeds the random splits. Default: 0.");
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as one JSON object." };
    private readonly Option<string?> _html = Option<string?>("--html", "FILE", "Write a page with the prediction and the weights.");
    private readonly Option<string?> _csv = Option<string?>("--prediction", "FILE", "Write BOLD and its prediction as CSV.");
    private readonly Option<string?> _export = Option<string?>("--export", "FILE", "Write an ONNX file for monitor --fingerprint.");

    public override IEnumerable<Symbol> Parameters =>
    [
        _eeg, _bold, _tr, _region, _mask, _offset, _marker, _skip, _set, _folds, _channels, _unit, _rate, _seed,
        _json, _html, _csv, _export,
    ];

    public override Task RunAsync(Invocation call)
    {
        ParseResult args = call.Arguments;
        CheckUsage(args);
        using var recording = Recording.Open(args.GetRequiredValue(_eeg), new RecordingOptions { RateHz = args.GetValue(_rate) });
        string[] wanted = args.GetValue(_channels)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        var eeg = new ScannerEeg(recording, wanted, args.GetValue(_unit));
        var layout = new FeatureLayout(args.GetValue(_set), eeg.Channels);
        if (layout.Set is FeatureSet.Ipc or FeatureSet.Wnd && eeg.Channels.Length < 2)
            throw new MonitorException("Coherency needs two channels or more. Add to --channels, or choose lc, tp or rmsf with --set.");

        (string region, BoldTrack bold) = ReadBold(call, eeg);
        Design design = DesignBuilder.Build(eeg, layout, bold, call.Terminal.Notify, call.Stop);
        foreach (string notice in recording.Notices)
            call.Terminal.Notify(notice);
        var validation = CrossValidation.Run(design, args.GetValue(_folds), args.GetValue(_seed), call.Terminal.Notify, call.Stop);
        Report(call, new FingerprintResult(region, layout, args.GetValue(_folds), design, validation));
        return Task.CompletedTask;
    }

    private static Option<T> Option<T>(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = description };

    private void CheckUsage(ParseResult args)
    {
        if (args.GetValue(_tr) is not (null or (>= 0.01 and <= 30)))
            throw new UsageException($"--tr is {args.GetValue(_tr)}, but must be from 0.01 to 30. Give it in seconds, not milliseconds.");
        if (args.GetValue(_offset) is { } offset && (!(Math.Abs(offset) < 1e6) || args.GetValue(_marker) is not null))
            throw new UsageException("Align either by --offset, a number of seconds under a million, or by --marker.");
        if (args.GetValue(_skip) is { } skip && (skip < 0 || args.GetValue(_marker) is null))
            throw new UsageException("--skip-markers takes a count from 0, and needs --marker.");
        if (!Enum.IsDefined(args.GetValue(_set)) || !Enum.IsDefined(args.GetValue(_folds)))
            throw new UsageException("--set is lc, tp, rmsf, ipc or wnd, and --folds is blocked, random or gapped.");
    }

    private (string Region, BoldTrack Track) ReadBold(Invocation call, ScannerEeg eeg)
    {
        ParseResult args = call.Arguments;
        var bold = BoldSeries.Read(args.GetRequiredValue(_bold), args.GetValue(_mask));
        int region = bold.Find(args.GetValue(_region));
        double tr = args.GetValue(_tr) ?? bold.TrSeconds
            ?? throw new UsageException("The BOLD file does not give the time between its volumes. Give it with --tr SECONDS.");
        if (bold.TrSeconds is { } stated && (args.GetValue(_tr) is null || Math.Abs(stated - tr) > 1e-3))
            call.Terminal.Notify($"The NIfTI header gives a TR of {stated:0.###} s; {tr:0.###} s is used.");
        return (bold.Regions[region], args.GetValue(_marker) is { } marker
            ? BoldTrack.AtMarkers(bold.Values[region], tr, eeg.MarkerSeconds(marker), args.GetValue(_skip))
            : BoldTrack.AtOffset(bold.Values[region], tr, args.GetValue(_offset) ?? 0));
    }

    private void Report(Invocation call, FingerprintResult result)
    {
        ParseResult args = call.Arguments;
        call.Terminal.Output.WriteLine(args.GetValue(_json) ? result.ToJson() : result.ToText().TrimEnd());
        var whole = new Lazy<SparseModel>(() => PenaltyChoice.Fit(result.Design, result.Design.AllRows, args.GetValue(_seed), call.Stop));
        if (args.GetValue(_csv) is { } csv)
            File.WriteAllLines(csv, result.ToCsv(whole.Value));
        if (args.GetValue(_export) is { } export)
            File.WriteAllBytes(export, FingerprintExport.ToOnnx(result.Layout, whole.Value, result.ToJson()));
    }
}
