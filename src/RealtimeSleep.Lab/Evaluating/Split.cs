namespace RealtimeSleep.Lab.Evaluating;

/// <summary>The fold in which each row is tested.</summary>
internal sealed record Split(string Name, int[] FoldOfRow)
{
    public const string Subject = "subject";
    public const string Segment = "segment";

    public int FoldCount { get; } = FoldOfRow.Max() + 1;

    /// <summary>Whole people, dealt out class by class, so that every training part has about the same mix.</summary>
    public static Split BySubject(Dataset data, int folds, int seed)
    {
        (string Subject, int Label)[] people = [.. data.Subjects.Zip(data.Examples.Labels)
            .GroupBy(row => row.First, row => row.Second)
            .Select(person => (person.Key, person.CountBy(label => label).MaxBy(count => count.Value).Key))
            .OrderBy(person => person.Item1, StringComparer.Ordinal)];
        Dictionary<string, int> foldOf = people.Zip(Deal([.. people.Select(person => person.Label)], folds, seed))
            .ToDictionary(dealt => dealt.First.Subject, dealt => dealt.Second);
        return new Split(Subject, Array.ConvertAll(data.Subjects, subject => foldOf[subject]));
    }

    /// <summary>Rows at random, so that each person is on both sides.</summary>
    public static Split BySegment(Dataset data, int seed) =>
        new(Segment, Deal(data.Examples.Labels, data.Target.SegmentFolds, seed));

    private static int[] Deal(int[] labels, int folds, int seed)
    {
        int[] order = [.. Enumerable.Range(0, labels.Length)], foldOf = new int[labels.Length];
        new Random(seed).Shuffle(order);
        foreach ((int turn, int item) in order.OrderBy(item => labels[item]).Index())
            foldOf[item] = turn % folds;
        return foldOf;
    }
}
