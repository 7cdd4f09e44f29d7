using MathNet.Numerics;

namespace RealtimeSleep.Lab.Statistics;

/// <summary>One-way analysis of variance within people, with no correction for sphericity.</summary>
internal static class RepeatedMeasures
{
    /// <param name="people">Each person's value under every condition.</param>
    public static Significance Anova(IReadOnlyList<double[]> people)
    {
        int conditions = people[0].Length;
        double[][] centred = [.. people.Select(person => person.Select(value => value - person.Average()).ToArray())];
        double[] effects = [.. Enumerable.Range(0, conditions).Select(condition => centred.Average(person => person[condition]))];
        double between = people.Count * effects.Sum(effect => effect * effect);
        double error = centred.Sum(person => person.Zip(effects, (value, effect) => Math.Pow(value - effect, 2)).Sum());
        double betweenFreedom = conditions - 1, errorFreedom = betweenFreedom * (people.Count - 1);
        if (errorFreedom <= 0 || people.All(person => person.Distinct().Count() == 1))
            return Significance.Undefined;
        return new Significance(
            between / betweenFreedom / (error / errorFreedom),
            SpecialFunctions.BetaRegularized(errorFreedom / 2, betweenFreedom / 2, error / (error + between)));
    }
}
