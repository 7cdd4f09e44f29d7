using Google.Protobuf;
using Microsoft.ML.Trainers.FastTree;
using Onnx;

namespace RealtimeSleep.Lab.Onnx;

/// <summary>The bias, plus the weight times the sum of the trees.</summary>
internal sealed record TreeSum(IReadOnlyList<RegressionTreeBase> Trees, double Weight, double Bias);

/// <summary>The parts that classifiers are built from.</summary>
internal static class ClassifierNodes
{
    /// <summary>A row of the dot products with each of the vectors.</summary>
    public static string Dots(this GraphBuilder graph, string row, IReadOnlyList<double[]> vectors) =>
        graph.Node(
            "Gemm", [row, graph.Constant(vectors.SelectMany(vector => vector), vectors.Count, vectors[0].Length)], ("transB", 1));

    /// <summary>A row of the squared distances to each of the points.</summary>
    public static string SquaredDistances(this GraphBuilder graph, string row, float[][] points)
    {
        string constant =
            graph.Constant(points.SelectMany(point => point).Select(value => (double)value), points.Length, points[0].Length);
        string differences = graph.Op("Sub", constant, row);
        return graph.Op("Transpose", graph.Op("ReduceSum", graph.Op("Mul", differences, differences), graph.Indices(1)));
    }

    /// <summary>The indices of a row's smallest values.</summary>
    public static string Smallest(this GraphBuilder graph, string row, int count) => graph.Add(
        new NodeProto { OpType = "TopK", Input = { row, graph.Indices(count) }, Attribute = { Integer("largest", 0) } },
        outputs: 2);

    /// <summary>A row with the value of each ensemble. A bias is a tree of one leaf, so that there is always a tree.</summary>
    public static string SumsOfTrees(this GraphBuilder graph, string row, IReadOnlyList<TreeSum> ensembles)
    {
        TreeNode[] nodes =
        [
            .. ensembles.Select((ensemble, target) => new TreeNode(Tree: target, Id: 0, (float)ensemble.Bias, target)),
            .. ensembles.SelectMany((ensemble, target) => ensemble.Trees.Select(tree => (tree, target, ensemble.Weight)))
                .SelectMany((entry, index) => Flatten(entry.tree, ensembles.Count + index, entry.target, entry.Weight)),
        ];
        TreeNode[] leaves = [.. nodes.Where(node => node.IsLeaf)];
        var modes = new AttributeProto { Name = "nodes_modes", Type = AttributeProto.Types.AttributeType.Strings };
        modes.Strings.AddRange(nodes.Select(node => ByteString.CopyFromUtf8(node.IsLeaf ? "LEAF" : "BRANCH_LEQ")));
        return graph.Add(new NodeProto
        {
            OpType = "TreeEnsembleRegressor",
            Domain = GraphBuilder.MachineLearningDomain,
            Input = { row },
            Attribute =
            {
                Integer("n_targets", ensembles.Count), modes,
                Integers("nodes_treeids", nodes, node => node.Tree), Integers("nodes_nodeids", nodes, node => node.Id),
                Integers("nodes_featureids", nodes, node => node.Feature), Floats("nodes_values", nodes),
                Integers("nodes_truenodeids", nodes, node => node.Left),
                Integers("nodes_falsenodeids", nodes, node => node.Right),
                Integers("target_treeids", leaves, node => node.Tree), Integers("target_nodeids", leaves, node => node.Id),
                Integers("target_ids", leaves, node => node.Target), Floats("target_weights", leaves),
            },
        });
    }

    // ML.NET numbers branches from 0 and writes leaf n as ~n. ONNX numbers both together.
    private static IEnumerable<TreeNode> Flatten(RegressionTreeBase tree, int id, int target, double weight)
    {
        int Child(int child) => child >= 0 ? child : tree.NumberOfNodes + ~child;
        for (int branch = 0; branch < tree.NumberOfNodes; branch++)
        {
            yield return new TreeNode(id, branch, tree.NumericalSplitThresholds[branch], target)
            {
                Feature = tree.NumericalSplitFeatureIndexes[branch],
                Left = Child(tree.LeftChild[branch]),
                Right = Child(tree.RightChild[branch]),
            };
        }

        for (int leaf = 0; leaf < tree.NumberOfLeaves; leaf++)
            yield return new TreeNode(id, tree.NumberOfNodes + leaf, (float)(weight * tree.LeafValues[leaf]), target);
    }

    private static AttributeProto Integer(string name, long value) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.Int, I = value };

    private static AttributeProto Integers(string name, TreeNode[] nodes, Func<TreeNode, long> read) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.Ints, Ints = { nodes.Select(read) } };

    private static AttributeProto Floats(string name, TreeNode[] nodes) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.Floats, Floats = { nodes.Select(node => node.Value) } };

    /// <summary>A branch, whose value is its threshold, or a leaf.</summary>
    private readonly record struct TreeNode(int Tree, int Id, float Value, int Target)
    {
        public int Feature { get; init; }

        public int Left { get; init; }

        public int Right { get; init; }

        public bool IsLeaf => Left == Right;
    }
}
