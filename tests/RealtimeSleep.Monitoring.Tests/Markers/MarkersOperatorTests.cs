using System.Reactive.Linq;
using System.Text.Json;
using MathNet.Numerics.Statistics;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Markers;

namespace RealtimeSleep.Monitoring.Tests.Markers;

public class MarkersOperatorTests
{
    [Fact]
    public void A_pair_of_reference_windows_gives_the_reference_markers()
    {
        JsonElement windows =
            JsonElement.Parse(File.ReadAllText(Prerequisites.Shared("reference/features.json"))).GetProperty("windows");
        WindowChannel Channel(int index) => new("F", windows[index].GetProperty("microvolts").Deserialize<double[]>());
        double Value(int index, params string[] path) =>
            path.Aggregate(windows[index], (json, name) => json.GetProperty(name)).GetDouble();

        MarkersEvent markers = Observable.Return(new Moment(5) { Window = new EegWindow(Channel(2), Channel(5)) })
            .ComputeMarkers().Wait().Find<MarkersEvent>();

        double asymmetry = (Value(5, "bandPower", "alpha") - Value(2, "bandPower", "alpha")) / 5;
        Assert.Equal(asymmetry, markers.AlphaAsymmetry.Value, 1e-4);
        Assert.Equal(5 - (asymmetry / 2), markers.Stress.Value, 1e-4);
        Assert.Equal(Value(5, "fuzzEn") - Value(2, "fuzzEn"), markers.FuzzEnAsymmetry.Value, 1e-4);
        Assert.Equal(Value(2, "bandPower", "beta") / Value(2, "totalPower"), markers.RelativeBeta.Left.Value, 1e-5);
        Assert.Equal(Value(5, "bandPower", "theta"), markers.ThetaPower.Right.Value, 1e-3);
        Assert.Equal(Value(5, "spectralEntropy", "alpha"), markers.AlphaEntropy.Right.Value, 1e-4);
    }

    [Fact]
    public void The_correlation_needs_six_segments_and_spans_the_last_five_minutes()
    {
        List<MarkersEvent> markers = [.. TestSignal.Wearer(330, rateHz: 125).Run().OfType<MarkersEvent>()];
        List<MarkersEvent> segments = [.. markers.Where(found => found.Time % 5 == 0 && found.Time > 30)];

        Assert.Equal(30, markers.Find(found => found.BetaDeltaCorrelation.Left is not null).Time);
        Assert.Equal(
            Correlation.Pearson(
                segments.Select(found => found.RelativeBeta.Right.Value),
                segments.Select(found => found.RelativeDelta.Right.Value)),
            markers[^1].BetaDeltaCorrelation.Right.Value,
            1e-12);
    }

    [Fact]
    public void Sleep_feeds_no_statistic()
    {
        var random = new Random(1);
        double? Last(bool asleep) => Enumerable.Range(1, 10).ToObservable().Select(step => new Moment(5 * step)
        {
            Asleep = asleep,
            Window = new EegWindow(new("F3", Enumerable.Range(0, 625).Select(_ => random.NextDouble()).ToArray()), null),
        }).ComputeMarkers().Wait().Find<MarkersEvent>().BetaDeltaCorrelation.Left;

        Assert.Null(Last(asleep: true));
        Assert.NotNull(Last(asleep: false));
    }
}
