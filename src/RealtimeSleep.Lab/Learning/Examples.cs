namespace RealtimeSleep.Lab.Learning;

/// <summary>Rows of features, each with its class, from 0.</summary>
internal sealed record Examples(float[][] Rows, int[] Labels)
{
    public int Count => Rows.Length;

    public int Width => Rows[0].Length;

    public int ClassCount => Labels.Max() + 1;

    public Examples Pick(IReadOnlyList<int> rows) =>
        new([.. rows.Select(row => Rows[row])], [.. rows.Select(row => Labels[row])]);

    public int[] RowsOf(int label) => [.. Enumerable.Range(0, Count).Where(row => Labels[row] == label)];

    /// <summary>
    /// About <paramref name="most"/> random rows, in their order, with the classes in proportion and none lost.
    /// </summary>
    public int[] Sample(int most, int seed)
    {
        var random = new Random(seed);
        double share = Math.Min(1, (double)most / Count);
        return [.. Enumerable.Range(0, ClassCount).SelectMany(label =>
        {
            int[] rows = RowsOf(label);
            random.Shuffle(rows);
            return rows.Take(Math.Max(1, (int)(share * rows.Length)));
        }).Order()];
    }

    public Examples AtMost(int most, int seed) => Count <= most ? this : Pick(Sample(most, seed));
}
