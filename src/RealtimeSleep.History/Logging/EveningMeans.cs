using RealtimeSleep.History.Nights;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Monitoring.Events;

namespace RealtimeSleep.History.Logging;

/// <summary>Averages the evening's markers and scores into one point for every few seconds.</summary>
internal sealed class EveningMeans
{
    public const int StepSeconds = 10;

    private readonly List<MarkersEvent> _markers = [];
    private readonly List<RiskEvent> _risks = [];

    public EveningPoint? Add(Moment moment)
    {
        if (moment.Find<MarkersEvent>() is { } markers)
            _markers.Add(markers);
        if (moment.Find<RiskEvent>() is { } risk)
            _risks.Add(risk);
        if (moment.Time % StepSeconds != 0 || _markers.Count + _risks.Count == 0)
            return null;

        var point = new EveningPoint(
            moment.Time,
            _risks.Average(found => found.Arousal),
            _risks.Average(found => (double?)found.Low),
            _markers.Average(found => found.Stress),
            BothSides(found => found.RelativeAlpha),
            BothSides(found => found.RelativeBeta),
            BothSides(found => found.FuzzEn));
        _markers.Clear();
        _risks.Clear();
        return point;
    }

    private double? BothSides(Func<MarkersEvent, Pair> marker) =>
        _markers.Select(marker).SelectMany(pair => (double?[])[pair.Left, pair.Right]).Average();
}
