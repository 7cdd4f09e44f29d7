using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Inference;
using RealtimeSleep.Monitoring.Markers;

namespace RealtimeSleep.Monitoring.Risk;

/// <summary>A model of the probabilities of a low, mid and high night. One instance may serve many pipelines.</summary>
public sealed class RiskModel
{
    internal const string Kind = "sws-risk";
    internal const string FileName = "sws-risk.onnx";
    internal const string ArousalInput = "arousal";
    internal const string ProbabilitiesOutput = "probabilities";
    internal const string BaselineOutput = "baseline";
    internal const string EffectsOutput = "effects";

    /// <summary>The metadata key that names the entries of the effects output. A model with it also has a baseline output.</summary>
    internal const string EffectsKey = "realtimesleep.effects";

    private RiskModel(OnnxModel model)
    {
        Model = model;
        model.RequireInputsAmong([ArousalInput, .. MarkerTable.Names, .. PersonInputs.Names]);
        new RiskScorer(model, new Person()).Dispose();
    }

    /// <summary>The model that ships in the program.</summary>
    public static RiskModel Shipped => field ??= new(OnnxModel.Embedded(FileName, Kind));

    internal OnnxModel Model { get; }

    /// <summary>Loads another model.</summary>
    /// <exception cref="MonitorException">Its format version, kind or inputs do not fit; the message names which.</exception>
    public static RiskModel Load(string path) => new(OnnxModel.Load(path, Kind));

    /// <summary>The forecast from what is known of the person alone, with no signal.</summary>
    public RiskEvent Forecast(Person person)
    {
        using var scorer = new RiskScorer(Model, person);
        return scorer.Score(time: 0, new Dictionary<string, double>(), arousal: null);
    }
}
