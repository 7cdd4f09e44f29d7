using RealtimeSleep.Lab.Onnx;
using RealtimeSleep.Monitoring.Risk;

namespace RealtimeSleep.Lab.ShippedModels;

/// <summary>The risk model's fitted term: who the person is, and how they slept before.</summary>
internal static class BaselineTerm
{
    /// <summary>With nothing known, the baseline is that of this age and not of the elderly sample.</summary>
    private const double DefaultAgeYears = 35;

    private const double Ridge = 0.5;

    public static IReadOnlyList<string> Inputs { get; } = [PersonInputs.Age, PersonInputs.Male, PersonInputs.PastN3Percent];

    /// <summary>Adds the log-odds of low, and of low or mid, from one of three fits according to what is known.</summary>
    public static string AddTo(GraphBuilder graph, IReadOnlyList<ScoredNight> nights)
    {
        List<ScoredNight> repeated = [.. nights.Where(night => night.OtherN3Percent is not null)];
        string givenAge = graph.Pick(PersonInputs.Age);
        string givenPast = graph.Pick(PersonInputs.PastN3Percent);
        string age = graph.Clamp(
            graph.OrElse(givenAge, graph.Constant(DefaultAgeYears)),
            nights.Min(night => night.AgeYears),
            nights.Max(night => night.AgeYears));
        string male = graph.OrElse(graph.Pick(PersonInputs.Male), graph.Constant(0.5));
        string past = graph.Clamp(graph.OrElse(givenPast, graph.Constant(0)), 0, nights.Max(night => night.N3Percent));

        string LogOdds(IEnumerable<ScoredNight> fitted, Func<ScoredNight, double[]> terms, params string[] tensors)
        {
            var fit = OrdinalRegression.Fit([.. fitted.Select(night => new WeightedRow(terms(night), night.Class, 1))], Ridge);
            return graph.Op("Add", graph.Dot(graph.Concat(tensors), fit.Weights), graph.Constant(fit.Intercepts));
        }

        string withoutPast = LogOdds(nights, night => [night.AgeYears, Male(night)], age, male);
        string withoutAge = LogOdds(repeated, night => [Male(night), night.OtherN3Percent!.Value], male, past);
        string withBoth = LogOdds(repeated, night => [night.AgeYears, Male(night), night.OtherN3Percent!.Value], age, male, past);
        return graph.Op(
            "Where",
            graph.Op("IsNaN", givenPast),
            withoutPast,
            graph.Op("Where", graph.Op("IsNaN", givenAge), withoutAge, withBoth));
    }

    private static double Male(ScoredNight night) => night.IsMale ? 1 : 0;
}
