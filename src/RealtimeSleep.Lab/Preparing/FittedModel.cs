using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Onnx;

namespace RealtimeSleep.Lab.Preparing;

/// <summary>From a table's rows to a probability for each of the task's classes. A class that was never seen gets 0.</summary>
internal sealed class FittedModel(Preparation preparation, IClassifier classifier, int[] seenClasses, int classCount)
{
    /// <summary>The table's columns that it reads, in the order of the exported input.</summary>
    public int[] Columns => preparation.Columns;

    public int RowsLearnt { get; init; }

    public static int Likeliest(double[] probabilities) => Array.IndexOf(probabilities, probabilities.Max());

    public double[][] Predict(float[][] rows) => Array.ConvertAll(classifier.Predict(preparation.Apply(rows)), seen =>
    {
        double[] all = new double[classCount];
        for (int index = 0; index < seen.Length; index++)
            all[seenClasses[index]] = seen[index];
        return all;
    });

    public string Export(GraphBuilder graph) => graph.Dots(
        classifier.Export(graph, preparation.Export(graph)),
        [.. Enumerable.Range(0, classCount).Select(label => Array.ConvertAll(seenClasses, seen => seen == label ? 1.0 : 0))]);
}
