namespace RealtimeSleep.Lab.Fingerprints;

internal enum FoldKind
{
    /// <summary>Five contiguous blocks, trained without the test samples' neighbours.</summary>
    Blocked,

    /// <summary>Fifteen random folds. Smooth signals leak across them.</summary>
    Random,

    /// <summary>Fifteen random folds, trained without the test samples' neighbours.</summary>
    Gapped,
}

/// <summary>The rows to fit, and the rows to judge the fit by; both in time order.</summary>
internal sealed record OuterFold(int[] Training, int[] Test);

internal static class OuterFolds
{
    /// <summary>On each side of a test sample.</summary>
    private const int Neighbours = 2;

    public static OuterFold[] Make(FoldKind kind, int rowCount, int seed)
    {
        int count = kind == FoldKind.Blocked ? 5 : 15, reach = kind == FoldKind.Random ? 0 : Neighbours;
        int[] rows = [.. Enumerable.Range(0, rowCount)];
        int[] dealt = kind == FoldKind.Blocked ? rows : PenaltyChoice.Shuffled(rows, new Random(seed));
        return
        [
            .. from fold in Enumerable.Range(0, count)
               let test = dealt[(fold * rowCount / count)..((fold + 1) * rowCount / count)]
               let near = test.SelectMany(row => Enumerable.Range(row - reach, 2 * reach + 1))
               select new OuterFold([.. rows.Except(near)], [.. test.Order()]),
        ];
    }
}
