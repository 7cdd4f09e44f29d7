using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Preparing;

namespace RealtimeSleep.Lab.Tests.Preparing;

public class PreparationTests
{
    [Fact]
    public void Scaling_and_projection_match_StandardScaler_and_PCA_but_for_sign()
    {
        float[][] projected =
            Preparation.Fit(Blobs.Training, mrmrCount: null, pcaVarianceShare: 0.9).Apply(Blobs.Training.Rows[..2]);

        Blobs.AssertNear(
            [[0.07184, 0.72039, 0.13096], [2.0444, 0.3955, 1.86991]],
            [.. projected.Select(row => row.Select(x => Math.Abs((double)x)).ToArray())], 1e-4);
    }

    [Fact]
    public void A_missing_value_takes_the_training_mean()
    {
        var fitted = Preparation.Fit(new Examples([[1], [float.NaN], [3]], [0, 0, 1]), mrmrCount: null, pcaVarianceShare: null);

        Assert.Equal([[0f], [2f]], fitted.Apply([[float.NaN], [4]]));
    }

    [Fact]
    public void Mutual_information_matches_mutual_info_score()
    {
        int[] labels = Blobs.Training.Labels;
        int[] noisy = [.. labels.Select((label, row) => (label + (row % 4 == 0 ? 1 : 0) + (row % 7 == 0 ? 1 : 0)) % 3)];

        Assert.Equal(0.3719755656089037, Mrmr.MutualInformation(labels, noisy), 1e-12);
    }

    [Fact]
    public void Mrmr_takes_the_two_telling_columns_and_not_a_copy_of_one()
    {
        Examples copied =
            Blobs.Training with
            {
                Rows = [.. Blobs.Training.Rows.Select(
                row => new[] { row[3], row[0], 2 * row[0], row[1], row[1] })]
            };

        Assert.Equal([1, 3], Mrmr.Rank(copied, count: 2).Order());
    }

    [Fact]
    public void Smote_evens_the_classes_with_points_between_near_fellows()
    {
        // The small class is two far clusters on one line, and no new point may bridge them.
        float[][] few = [.. Enumerable.Range(0, 12).Select(i => (i / 6 * 100f) + (i % 6)).Select(x => new[] { x, 2 * x })];
        var examples = new Examples(
            [.. few, .. Enumerable.Repeat(new[] { -50f, 0 }, 60)], [.. Enumerable.Repeat(1, 12), .. Enumerable.Repeat(0, 60)]);

        Examples balanced = SmoteTomek.Oversample(examples, seed: 1);

        Assert.Equal([60, 60], balanced.Labels.CountBy(label => label).Select(count => count.Value));
        Assert.Equal(48, balanced.Rows[72..].DistinctBy(row => row[0]).Count());
        Assert.All(balanced.Rows[72..], row => Assert.True(row[0] % 100 <= 5 && Math.Abs(row[1] - (2 * row[0])) < 1e-3));
    }

    [Fact]
    public void Both_ends_of_a_Tomek_link_go_and_nothing_else()
    {
        var examples = new Examples([[0], [1], [5], [5.5f], [7], [20], [21]], [0, 0, 0, 1, 0, 1, 1]);

        Assert.Equal([0, 1, 7, 20, 21], SmoteTomek.RemoveLinks(examples).Rows.Select(row => row[0]));
    }
}
