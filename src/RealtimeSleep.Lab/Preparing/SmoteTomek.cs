using RealtimeSleep.Lab.Learning;

namespace RealtimeSleep.Lab.Preparing;

/// <summary>Balances the classes with SMOTE (Chawla et al., 2002), then cleans their borders of Tomek links.</summary>
internal static class SmoteTomek
{
    private const int Neighbours = 5;

    public static Examples Resample(Examples examples, int seed)
    {
        Examples balanced = Oversample(examples, seed), cleaned = RemoveLinks(balanced);
        return cleaned.Labels.Distinct().Count() == examples.Labels.Distinct().Count() ? cleaned : balanced;
    }

    /// <summary>Fills each class up to the largest, with points between a member and one of its nearest fellows.</summary>
    public static Examples Oversample(Examples examples, int seed)
    {
        var random = new Random(seed);
        int largest = examples.Labels.CountBy(label => label).Max(count => count.Value);
        (List<float[]> rows, List<int> labels) = ([.. examples.Rows], [.. examples.Labels]);
        foreach (int label in examples.Labels.Distinct().Order())
        {
            float[][] members = examples.Pick(examples.RowsOf(label)).Rows;
            var points = new PointSet(members);
            float[] buffer = points.NewBuffer();
            int[]?[] fellows = new int[members.Length][];
            for (int count = members.Length; count < largest; count++)
            {
                int member = random.Next(members.Length);
                int[] nearest = fellows[member] ??= points.Nearest(members[member], Neighbours, buffer, except: member);
                float[] fellow = members[nearest.Length == 0 ? member : nearest[random.Next(nearest.Length)]];
                float way = random.NextSingle();
                rows.Add([.. members[member].Zip(fellow, (from, to) => from + (way * (to - from)))]);
                labels.Add(label);
            }
        }

        return new Examples([.. rows], [.. labels]);
    }

    /// <summary>Drops both of any two points of different classes that are each other's nearest.</summary>
    public static Examples RemoveLinks(Examples examples)
    {
        var points = new PointSet(examples.Rows);
        float[] buffer = points.NewBuffer();
        int[] nearest =
            [.. examples.Rows.Select((row, index) => points.Nearest(row, 1, buffer, except: index).FirstOrDefault(index))];
        return examples.Pick([.. Enumerable.Range(0, examples.Count)
            .Where(row => nearest[nearest[row]] != row || examples.Labels[nearest[row]] == examples.Labels[row])]);
    }
}
