using RealtimeSleep.Lab.Onnx;
using RealtimeSleep.Monitoring.Inference;
using RealtimeSleep.Monitoring.Risk;

namespace RealtimeSleep.Lab.ShippedModels;

/// <summary>
/// Fits arousal.onnx: one logistic model for EEG with a heart signal, and one for EEG alone. No input depends on gain.
/// </summary>
internal static class ArousalTrainer
{
    private const double Ridge = 1;

    // EEG alone says little, and a lighter penalty leaves its probabilities too confident.
    private const double EegAloneRidge = 10;

    private static readonly string[] Shares = ["relativeDelta", "relativeTheta", "relativeAlpha", "relativeBeta"];
    private static readonly string[] Entropies = ["fuzzEn", "deltaEntropy", "thetaEntropy", "alphaEntropy", "betaEntropy"];
    private static readonly string[] EegMarkers = [.. Shares, .. Entropies];
    private static readonly string[] Heart = [EveningFeatures.HeartRate, EveningFeatures.Rmssd, EveningFeatures.Sdnn];

    public static byte[] Train(IReadOnlyList<WakingRecording> recordings)
    {
        // Each recording weighs the same, although rest lasts three times as long as the task.
        List<WeightedRow> rows = [.. recordings.SelectMany(recording => recording.ArousalInputs.Select(inputs =>
            new WeightedRow(Terms(inputs), recording.IsTask ? 0 : 1, 1.0 / recording.ArousalInputs.Count)))];

        var graph = new GraphBuilder([.. Side(EegMarkers, "Left"), .. Side(EegMarkers, "Right"), .. Heart]);
        string BothSides(string[] markers)
        {
            string left = graph.Pick(Side(markers, "Left"));
            string right = graph.OrElse(graph.Pick(Side(markers, "Right")), left);
            return graph.Op("Mul", graph.Op("Add", left, right), graph.Constant(0.5));
        }

        string eeg = graph.Concat(graph.Op("Log", BothSides(Shares)), BothSides(Entropies));
        string all = graph.Concat(
            eeg, graph.Pick(Heart[0]), graph.Op("Log", graph.Op("Add", graph.Pick(Heart[1..]), graph.Constant(1))));
        string eegAlone = Logistic(
            graph, eeg, [.. rows.Select(row => row with { Values = row.Values[..EegMarkers.Length] })], EegAloneRidge);
        List<WeightedRow> withHeart = [.. rows.Where(row => row.Values.All(double.IsFinite))];
        string score = withHeart.DistinctBy(row => row.Class).Count() < 2
            ? eegAlone
            : graph.Op(
                "Where",
                graph.Op("IsNaN", graph.Dot(graph.Pick(Heart), [1, 1, 1])),
                eegAlone,
                Logistic(graph, all, withHeart, Ridge));
        graph.Output(ArousalModel.Output, score, 1);
        return graph.Build(ArousalModel.Kind);
    }

    /// <summary>Leaves out each person in turn, and scores them with the ONNX file that the others give.</summary>
    public static IEnumerable<string> Evaluate(IReadOnlyList<WakingRecording> recordings)
    {
        (string Name, Func<string, bool> Has)[] equipment =
        [
            ("Two channels and heart", _ => true),
            ("One channel and heart", input => !input.EndsWith("Right", StringComparison.Ordinal)),
            ("Two channels, no heart", input => !Heart.Contains(input)),
            ("One channel, no heart", input => !Heart.Contains(input) && !input.EndsWith("Right", StringComparison.Ordinal)),
        ];
        List<HeldOutForecast>[] forecasts = [.. equipment.Select(_ => new List<HeldOutForecast>())];
        foreach (IGrouping<string, WakingRecording> person in recordings.GroupBy(recording => recording.Subject))
        {
            using var model = new OnnxModel(
                Train([.. recordings.Where(other => other.Subject != person.Key)]), "fold", ArousalModel.Kind);
            using var scorer = new OnnxScorer(model, (ArousalModel.Output, 1));
            foreach (WakingRecording recording in person)
            {
                // The last score, which rests on a full minute in rest and task alike.
                foreach ((int index, (_, Func<string, bool> has)) in equipment.Index())
                {
                    scorer.Run(recording.ArousalInputs[^1].Where(input => has(input.Key)).ToDictionary());
                    forecasts[index].Add(new HeldOutForecast(person.Key, scorer[0][0], recording.IsTask));
                }
            }
        }

        return equipment.Select((kit, index) => ForecastSkill.TableRow(kit.Name, forecasts[index]));
    }

    private static IEnumerable<string> Side(string[] markers, string side) => markers.Select(marker => marker + side);

    // The same terms that the graph computes from its inputs.
    private static double[] Terms(Dictionary<string, double> inputs)
    {
        double BothSides(string marker) =>
            (inputs[marker + "Left"] + inputs.GetValueOrDefault(marker + "Right", inputs[marker + "Left"])) / 2;
        double[] heart = [.. Heart.Select(name => inputs.GetValueOrDefault(name, double.NaN))];
        return
        [
            .. Shares.Select(BothSides).Select(share => Math.Log(share)),
            .. Entropies.Select(BothSides),
            heart[0],
            .. heart[1..].Select(double.LogP1),
        ];
    }

    private static string Logistic(GraphBuilder graph, string terms, List<WeightedRow> rows, double ridge)
    {
        var fit = OrdinalRegression.Fit(rows, ridge);

        // Held within what training saw, so that unfamiliar equipment cannot give a confident answer by extrapolation.
        IEnumerable<int> columns = Enumerable.Range(0, fit.Weights.Length);
        string lowest = graph.Constant(columns.Select(column => rows.Min(row => row.Values[column])));
        string highest = graph.Constant(columns.Select(column => rows.Max(row => row.Values[column])));
        string bounded = graph.Op("Min", graph.Op("Max", terms, lowest), highest);
        return graph.Op("Sigmoid", graph.Op("Add", graph.Dot(bounded, fit.Weights), graph.Constant(fit.Intercepts)));
    }
}
