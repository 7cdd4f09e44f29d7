using System.Text;
using RealtimeSleep.Lab.Bold;
using RealtimeSleep.Monitoring;
using RealtimeSleep.Recordings;

namespace RealtimeSleep.Lab.Tests.Bold;

public sealed class BoldSeriesTests : IDisposable
{
    private static readonly NiftiFixture Run = new([4, 3, 2, 5], (x, y, z, volume) => x + 10 * volume);
    private static readonly NiftiFixture Mask = new([4, 3, 2], (x, y, z, _) => x >= 2 ? 1 : 0);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The expected values are nibabel's, from tests/peers/eeg_fmri_reference.py.
    [Theory]
    [InlineData(4, false, "run.nii.gz")]
    [InlineData(4, true, "run.nii")]
    [InlineData(2, false, "run.nii")]
    [InlineData(8, true, "run.nii")]
    [InlineData(16, false, "run.data")]
    [InlineData(64, true, "run.nii.gz")]
    [InlineData(256, true, "run.nii")]
    [InlineData(512, false, "run.nii")]
    [InlineData(768, false, "run.nii")]
    [InlineData(1024, true, "run.nii")]
    [InlineData(1280, false, "run.nii")]
    public void An_atlas_gives_nibabels_means(short dataType, bool bigEndian, string name)
    {
        var run = new NiftiFixture([40, 30, 20, 3], (x, y, z, volume) => (7 * x + 3 * y * y + 11 * z + 13 * volume * x) % 101)
        {
            DataType = dataType,
            BigEndian = bigEndian,
            Scaling = (0.5f, -20),
            TrMilliseconds = 1890,
        };
        var atlas = new NiftiFixture([40, 30, 20], (x, y, z, _) => (x + 2 * y + z * z) % 4 * 10) { DataType = 2 };

        var bold = BoldSeries.Read(run.Save(_folder.File(name)), atlas.Save(_folder.File("atlas.nii.gz")));

        double[] expected = [5.00266667, 4.98925, 5.04316667, 4.99425, 4.97241667, 4.98425, 4.92691667, 4.98925, 4.959];
        Assert.Equal(["10", "20", "30"], bold.Regions);
        Assert.Equal(expected, bold.Values.SelectMany(region => region), (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal(1.89, bold.TrSeconds.Value, 1e-6);
    }

    [Fact]
    public void A_mask_averages_its_known_voxels_and_a_map_weighs_them()
    {
        Assert.Equal([2.5, 12.5, 22.5, 32.5, 42.5], Assert.Single(Read(Run, Mask).Values));
        Assert.Equal(2, Read(Run with { Stored = (x, _, _, _) => x == 3 ? double.NaN : x }, Mask).Values[0][0]);
        Assert.Equal(
            2.75, Read(Run, Mask with { Stored = (x, _, _, _) => x switch { 2 => 0.25, 3 => 0.75, _ => 0 } }).Values[0][0]);
    }

    [Fact]
    public void A_quaternion_and_a_matrix_that_say_the_same_are_one_grid() =>
        Assert.Equal(5, Read(Run with { XStep = -2 }, Mask with { XStep = -2, UsesQuaternion = true }).Volumes);

    [Fact]
    public void Images_that_do_not_fit_are_refused_by_their_cause()
    {
        Refused("flipped", () => Read(Run, Mask with { XStep = -2 }));
        Refused("flipped", () => Read(Run, Mask with { XStep = -2, UsesQuaternion = true }));
        Refused("(4, 3, 3)", () => Read(Run, Mask with { Extents = [4, 3, 3] }));
        Refused("above zero", () => Read(Run, Mask with { Stored = (_, _, _, _) => 0 }));
        Refused("single volume", () => Read(Mask, Run));
        Refused("5 volumes", () => Read(Run, Run));
        Refused("type 32", () => Read(Run with { DataType = 32 }, Mask));
        Refused("--mask", () => BoldSeries.Read(Run.Save(_folder.File("run.nii"))));
        Refused("no such file", () => BoldSeries.Read(_folder.File("absent.nii")));
        File.WriteAllBytes(_folder.File("cut.nii"), Run.ToBytes()[..^1]);
        Refused("ends before", () => BoldSeries.Read(_folder.File("cut.nii"), Mask.Save(_folder.File("mask.nii"))));
    }

    [Fact]
    public void A_damaged_image_is_read_or_refused_without_the_memory_that_it_asks_for()
    {
        string[] paths = [Run.Save(_folder.File("run.nii")), Mask.Save(_folder.File("mask.nii.gz"))];
        byte[][] originals = [Run.ToBytes(), Mask.ToBytes(), File.ReadAllBytes(paths[1])];
        var random = new Random(1);
        for (int round = 0; round < 400; round++)
        {
            (byte[] run, byte[] mask) = ([.. originals[0]], [.. originals[1 + round % 2]]);
            for (int change = 0; change < 3; change++)
            {
                int at = random.Next(Math.Min(mask.Length, 124));
                run[at] = mask[at] = (byte)random.Next(256);
            }
            File.WriteAllBytes(paths[0], round % 2 == 0 ? run : originals[0]);
            File.WriteAllBytes(paths[1], mask);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => BoldSeries.Read(paths[0], paths[1]));
            Assert.True(error is null or MonitorException, $"Round {round}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
        }
    }

    [Theory]
    [InlineData("\"PCC\",\"Hip\"\n1.5,-2.25\n3.5,n/a\n", "PCC", "Hip")]
    [InlineData("Run 1\r\n\r\ntime;PCC;Hip\r\n0;1,5;-2,25\r\n2;3,5;\r\n", "PCC", "Hip")]
    [InlineData(",PCC,Hip\n0,1.5,-2.25\n1,3.5,\n", "PCC", "Hip")]
    [InlineData("1.5  -2.25 \n3.5  nan \n", "1", "2")]
    public void A_table_reads_the_same_however_it_was_saved(string text, params string[] regions)
    {
        File.WriteAllText(_folder.File("bold.txt"), text, Encoding.Unicode);
        var bold = BoldSeries.Read(_folder.File("bold.txt"));
        Assert.Equal(regions, bold.Regions);
        Assert.Equal([[1.5, 3.5], [-2.25, double.NaN]], bold.Values);
    }

    [Fact]
    public void Atlas_labels_as_headings_are_not_a_volume()
    {
        var bold = BoldSeries.Read(_folder.Write("bold.csv", "7,12\n1.5,2.5\n3.5,4.5\n"));
        Assert.Equal([2.5, 4.5], bold.Values[bold.Find("12")]);
    }

    [Fact]
    public void A_region_is_found_by_name_or_as_the_only_one()
    {
        var two = BoldSeries.Read(_folder.Write("two.csv", "PCC,Hip\n1,2\n3,4\n"));
        Assert.Equal((1, 0), (two.Find("hip"), BoldSeries.Read(_folder.Write("one.csv", "PCC\n1\n3\n")).Find(null)));
        Refused("--region: PCC, Hip", () => two.Find(null));
        Refused("no region 'Amy'", () => two.Find("Amy"));
    }

    [Fact]
    public void A_bad_table_is_refused_by_its_cause()
    {
        Refused("no BOLD series", () => BoldSeries.Read(_folder.Write("empty.csv", "")));
        Refused("headed 'A'", () => BoldSeries.Read(_folder.Write("twice.csv", "A,A\n1,2\n3,4\n")));
        Refused("line 2 holds no", () => BoldSeries.Read(_folder.Write("first.csv", "A\n\n1\n2\n")));
        Refused("line 3 holds no", () => BoldSeries.Read(_folder.Write("later.csv", "1\n2\n\"\"\n4\n")));
        Assert.Equal(3, BoldSeries.Read(_folder.Write("spaced.csv", "Title\n\nA\n\n1\n\n2\n\n3\n\n")).Volumes);
        string typo = _folder.Write("typo.csv", "A,B\n1,2\n3,4\n5,6x\n7,8\n");
        Assert.Contains("line 4", Assert.Throws<RecordingException>(() => BoldSeries.Read(typo)).Message);
    }

    private static void Refused(string cause, Action read) =>
        Assert.Contains(cause, Assert.Throws<MonitorException>(read).Message);

    private BoldSeries Read(NiftiFixture run, NiftiFixture mask) =>
        BoldSeries.Read(run.Save(_folder.File("run.nii")), mask.Save(_folder.File("mask.nii")));
}
