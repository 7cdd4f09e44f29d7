using System.Text;
using System.Text.Json;
using RealtimeSleep.Monitoring.Fingerprints;

namespace RealtimeSleep.Lab.Fingerprints;

/// <summary>A regressor's mean weight, in SDs of BOLD per SD of the regressor, over the folds that chose it.</summary>
internal sealed record FingerprintWeight(string Channel, string? Partner, string Band, int DelaySeconds, double Weight, int Folds);

/// <summary>What a fit found, as the command reports it.</summary>
internal sealed record FingerprintResult(string Region, FeatureLayout Layout, FoldKind FoldKind, Design Design, CrossValidation Validation)
{
    private const int SummaryWeights = 5;

    public string Set => Layout.Set.ToString().ToUpperInvariant();

    public string Folds => FoldKind.ToString().ToLowerInvariant();

    public double Seconds => (double)Design.Seconds.Length / RegressorStream.FramesPerSecond;

    /// <summary>Those that matter most come first: by their size times the number of folds that chose them.</summary>
    public FingerprintWeight[] Weights { get; } =
    [
        .. from term in Validation.MeanWeights()
           let regressor = Layout[term.Regressor]
           let feature = regressor.Feature
           orderby Math.Abs(term.Weight) * term.Folds descending
           select new FingerprintWeight(
               Layout.Channels[feature.Channel], feature.Partner is { } partner ? Layout.Channels[partner] : null,
               feature.Band.Name, regressor.Hrf.DelaySeconds, term.Weight, term.Folds),
    ];

    /// <summary>What a reader must know before believing the figures, if anything.</summary>
    public string? Caution => FoldKind != FoldKind.Blocked
        ? "These figures are optimistic: smooth signals leak across random folds. Judge by blocked folds."
        : Validation.Score.Nmse < 1 ? null
        : "The prediction is no better than the BOLD signal's mean, so the weights mean nothing.";

    public string ToJson()
    {
        FitScore score = Validation.Score;
        return JsonSerializer.Serialize(
            new
            {
                Nmse = Known(score.Nmse), R = Known(score.R), Bic = Known(score.Bic), score.DegreesOfFreedom,
                Region, Set, Folds, Seconds, Layout.Channels, Caution,
                ByFold = Validation.Folds.Select(fold => new
                {
                    Nmse = Known(fold.Score.Nmse), R = Known(fold.Score.R), Bic = Known(fold.Score.Bic), fold.Score.DegreesOfFreedom,
                    fold.Model.Lambda,
                }),
                Weights,
            },
            JsonSerializerOptions.Web);
    }

    public string ToText()
    {
        FitScore score = Validation.Score;
        var text = new StringBuilder();
        void Line(string line) => text.AppendLine(Monitoring.Printable.Of(line));
        Line($"Region {Region} from {Set} features of {Layout.Channels.Count} channels: {Seconds:0} s in {Validation.Folds.Length} {Folds} folds");
        Line($"NMSE {score.Nmse:0.000}   r {score.R:0.000}   BIC {score.Bic:0.0}   degrees of freedom {score.DegreesOfFreedom:0.0}");
        Line(Caution ?? "");
        Line(" Weight  Folds  Delay  Band       Channel");
        foreach (FingerprintWeight one in Weights.Take(SummaryWeights))
            Line($"{one.Weight,7:+0.000;-0.000}  {one.Folds,5}  {one.DelaySeconds,3} s  {one.Band,-9}  {one.Channel}{(one.Partner is null ? "" : $" with {one.Partner}")}");
        return text.ToString();
    }

    /// <summary>Each frame's BOLD, its prediction by the fold that left it out, and that of the model fitted to all, in SDs.</summary>
    public IEnumerable<string> ToCsv(SparseModel whole)
    {
        double[] fitted = whole.Predict(Design);
        Func<double, double> inSds = whole.Scaling.Target.Standardise;
        return Design.AllRows
            .Select(row => $"{Design.Seconds[row]},{inSds(Design.Target[row]):G6},{inSds(Validation.Prediction[row]):G6},{inSds(fitted[row]):G6}")
            .Prepend("time,bold,held_out,fitted");
    }

    private static double? Known(double value) => double.IsFinite(value) ? value : null;
}
