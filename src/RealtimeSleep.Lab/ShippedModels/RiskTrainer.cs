using RealtimeSleep.Lab.Onnx;
using RealtimeSleep.Monitoring.Inference;
using RealtimeSleep.Monitoring.Risk;

namespace RealtimeSleep.Lab.ShippedModels;

/// <summary>Builds sws-risk.onnx, an ordinal model whose log-odds are the baseline plus tonight's evidence.</summary>
internal static class RiskTrainer
{
    public static byte[] Train(IReadOnlyList<ScoredNight> nights, EvidenceTerm evidence)
    {
        var graph = new GraphBuilder([.. BaselineTerm.Inputs, .. EvidenceTerm.Inputs]);
        string baseline = BaselineTerm.AddTo(graph, nights);
        string effects = evidence.AddTo(graph);
        string cumulative = graph.Op(
            "Sigmoid", graph.Op("Add", baseline, graph.Dot(effects, [.. EvidenceTerm.Effects.Select(_ => 1.0)])));
        string classes = graph.Op(
            "Sub", graph.Concat(cumulative, graph.Constant(1)), graph.Concat(graph.Constant(0), cumulative));
        graph.Output(RiskModel.ProbabilitiesOutput, classes, 3);
        graph.Output(RiskModel.BaselineOutput, graph.Dot(graph.Op("Sigmoid", baseline), [1, 0]), 1);
        graph.Output(RiskModel.EffectsOutput, effects, EvidenceTerm.Effects.Count);
        return graph.Build(RiskModel.Kind, (RiskModel.EffectsKey, string.Join(',', EvidenceTerm.Effects)));
    }

    /// <summary>Leaves out each person in turn, and scores their baseline with the ONNX file that the others give.</summary>
    public static IEnumerable<string> Evaluate(IReadOnlyList<ScoredNight> nights, EvidenceTerm evidence)
    {
        (string Name, bool Demographics, bool Past)[] cases =
            [("Another night, age and sex", true, true), ("Another night", false, true), ("Age and sex", true, false)];
        List<HeldOutForecast>[] forecasts = [.. cases.Select(_ => new List<HeldOutForecast>())];
        foreach (IGrouping<string, ScoredNight> person in nights.GroupBy(night => night.Subject))
        {
            using var model = new OnnxModel(
                Train([.. nights.Where(night => night.Subject != person.Key)], evidence), "fold", RiskModel.Kind);
            using var scorer = new OnnxScorer(model, (RiskModel.BaselineOutput, 1));
            foreach ((int index, (_, bool demographics, bool past)) in cases.Index())
            {
                foreach (ScoredNight night in person.Where(night => !past || night.OtherN3Percent is not null))
                {
                    scorer.Run(PersonInputs.Of(new Person
                    {
                        AgeYears = demographics ? night.AgeYears : null,
                        Sex = !demographics ? null : night.IsMale ? Sex.Male : Sex.Female,
                        PastN3Percent = past ? [night.OtherN3Percent!.Value] : [],
                    }));
                    forecasts[index].Add(new HeldOutForecast(person.Key, scorer[0][0], night.Class == 0));
                }
            }
        }

        return cases.Select((known, index) => ForecastSkill.TableRow(known.Name, forecasts[index]));
    }
}
