using System.Globalization;
using Google.Protobuf;
using Onnx;
using RealtimeSleep.Monitoring.Inference;

namespace RealtimeSleep.Lab.Onnx;

/// <summary>Writes an ONNX graph as expressions. Each method returns the name of the tensor that it adds.</summary>
internal sealed class GraphBuilder
{
    /// <summary>The one input: a row of floats, with NaN for what is not known.</summary>
    public const string Input = "features";

    public const string MachineLearningDomain = "ai.onnx.ml";

    private const int OpsetVersion = 17;
    private const int TreeOpsetVersion = 3;
    private const int IrVersion = 8;

    private readonly GraphProto _graph = new();
    private readonly List<string> _inputNames;
    private int _tensors;

    public GraphBuilder(IEnumerable<string> inputNames)
    {
        _inputNames = [.. inputNames];
        _graph.Input.Add(Row(Input, _inputNames.Count));
    }

    /// <summary>The named inputs, as a row.</summary>
    public string Pick(params IEnumerable<string> names) =>
        Node("Gather", [Input, Indices([.. names.Select(name => (long)_inputNames.IndexOf(name))])], ("axis", 1));

    /// <summary>A float constant of the given shape; a row if none is given.</summary>
    public string Constant(IEnumerable<double> values, params long[] shape)
    {
        var tensor = new TensorProto { Name = NextName("constant"), DataType = (int)TensorProto.Types.DataType.Float };
        tensor.FloatData.AddRange(values.Select(value => (float)value));
        tensor.Dims.AddRange(shape.Length > 0 ? shape : [1, tensor.FloatData.Count]);
        _graph.Initializer.Add(tensor);
        return tensor.Name;
    }

    public string Constant(double value) => Constant([value]);

    /// <summary>A vector of int64, for indices, axes and shapes.</summary>
    public string Indices(params long[] values)
    {
        var tensor = new TensorProto { Name = NextName("indices"), DataType = (int)TensorProto.Types.DataType.Int64 };
        tensor.Int64Data.AddRange(values);
        tensor.Dims.Add(values.Length);
        _graph.Initializer.Add(tensor);
        return tensor.Name;
    }

    public string Op(string type, params string[] inputs) => Node(type, inputs);

    /// <summary>An operator with integer attributes.</summary>
    public string Node(string type, string[] inputs, params (string Name, long Value)[] attributes)
    {
        var node = new NodeProto { OpType = type };
        node.Input.AddRange(inputs);
        node.Attribute.AddRange(attributes.Select(attribute =>
            new AttributeProto { Name = attribute.Name, I = attribute.Value, Type = AttributeProto.Types.AttributeType.Int }));
        return Add(node);
    }

    /// <summary>Any operator. It names the outputs, and returns the last.</summary>
    public string Add(NodeProto node, int outputs = 1)
    {
        node.Output.AddRange(Enumerable.Range(0, outputs).Select(_ => NextName(node.OpType)));
        _graph.Node.Add(node);
        return node.Output[^1];
    }

    public string Concat(params string[] rows) => Node("Concat", rows, ("axis", 1));

    /// <summary>The value, or the fallback wherever it is NaN.</summary>
    public string OrElse(string value, string fallback) => Op("Where", Op("IsNaN", value), fallback, value);

    public string Clamp(string value, double lowest, double highest) =>
        Op("Min", Op("Max", value, Constant(lowest)), Constant(highest));

    public string Dot(string row, IReadOnlyList<double> weights) => Op("MatMul", row, Constant(weights, weights.Count, 1));

    /// <summary>Declares a tensor of shape [1, length] as an output.</summary>
    public void Output(string name, string tensor, int length)
    {
        _graph.Node.Add(new NodeProto { OpType = "Identity", Input = { tensor }, Output = { name } });
        _graph.Output.Add(Row(name, length));
    }

    /// <summary>The file, with the metadata by which the monitor recognises it.</summary>
    public byte[] Build(string kind, params (string Key, string Value)[] metadata)
    {
        _graph.Name = kind;
        var model = new ModelProto { IrVersion = IrVersion, ProducerName = "realtime-sleep-lab", Graph = _graph };
        model.OpsetImport.Add(new OperatorSetIdProto { Version = OpsetVersion });
        if (_graph.Node.Any(node => node.Domain == MachineLearningDomain))
            model.OpsetImport.Add(new OperatorSetIdProto { Domain = MachineLearningDomain, Version = TreeOpsetVersion });
        (string Key, string Value)[] entries =
        [
            (OnnxModel.FormatKey, OnnxModel.FormatVersion.ToString(CultureInfo.InvariantCulture)),
            (OnnxModel.KindKey, kind),
            (OnnxModel.InputsKey, string.Join(',', _inputNames)),
            .. metadata,
        ];
        model.MetadataProps.AddRange(
            entries.Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value }));
        return model.ToByteArray();
    }

    private static ValueInfoProto Row(string name, int length)
    {
        var shape = new TensorShapeProto { Dim = { new TensorShapeProto.Types.Dimension { DimValue = 1 } } };
        shape.Dim.Add(new TensorShapeProto.Types.Dimension { DimValue = length });
        var tensor = new TypeProto.Types.Tensor { ElemType = (int)TensorProto.Types.DataType.Float, Shape = shape };
        return new ValueInfoProto { Name = name, Type = new TypeProto { TensorType = tensor } };
    }

    private string NextName(string stem) => $"{stem}{_tensors++}";
}
