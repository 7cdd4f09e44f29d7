using RealtimeSleep.Lab.Onnx;

namespace RealtimeSleep.Lab.Learning;

/// <summary>The classes' shares among the 5 nearest examples.</summary>
internal sealed class NearestNeighbours(Examples examples) : IClassifier
{
    private readonly int _neighbours = Math.Min(5, examples.Count);
    private readonly int _classCount = examples.ClassCount;
    private readonly PointSet _points = new(examples.Rows);

    public double[][] Predict(float[][] rows)
    {
        float[] buffer = _points.NewBuffer();
        return Array.ConvertAll(rows, row =>
        {
            double[] shares = new double[_classCount];
            foreach (int neighbour in _points.Nearest(row, _neighbours, buffer))
                shares[examples.Labels[neighbour]] += 1.0 / _neighbours;
            return shares;
        });
    }

    public string Export(GraphBuilder graph, string row)
    {
        string nearest = graph.Smallest(graph.SquaredDistances(row, examples.Rows), _neighbours);
        IEnumerable<double> votes = examples.Labels
            .SelectMany(label => Enumerable.Range(0, _classCount).Select(other => other == label ? 1.0 / _neighbours : 0));
        string cast = graph.Op("Gather", graph.Constant(votes, examples.Count, _classCount), nearest);
        return graph.Node("ReduceSum", [cast, graph.Indices(1)], ("keepdims", 0));
    }
}
