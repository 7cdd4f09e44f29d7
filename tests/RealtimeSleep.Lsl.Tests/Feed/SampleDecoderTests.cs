using RealtimeSleep.Lsl.Feed;

namespace RealtimeSleep.Lsl.Tests.Feed;

public sealed class SampleDecoderTests
{
    private static readonly byte[] OneSecondBigEndian = [0x3F, 0xF0, 0, 0, 0, 0, 0, 0];

    [Fact]
    public void Reads_big_endian_stamps_values_and_lengths()
    {
        SampleBlock numbers = new SampleDecoder(Lab.Stream(ChannelFormat.Whole16), bigEndian: true)
            .Decode([2, .. OneSecondBigEndian, 0x01, 0x02, 0xFF, 0xFE], out _);
        SampleBlock text = new SampleDecoder(Lab.Stream(ChannelFormat.Text, 1), bigEndian: true)
            .Decode([2, .. OneSecondBigEndian, 2, 0, 2, (byte)'h', (byte)'i'], out _);
        Assert.Equal([1.0], numbers.Timestamps.ToArray());
        Assert.Equal([258, -2], numbers.Values.ToArray());
        Assert.Equal(["hi"], text.Texts.ToArray());
    }

    [Fact]
    public void Skips_samples_before_the_first_stamp_and_deduces_a_stamp_that_is_not_a_time()
    {
        SampleBlock block = new SampleDecoder(Lab.Stream(ChannelFormat.Whole8, 1, 4), bigEndian: false)
            .Decode([1, 10, 2, .. BitConverter.GetBytes(5.0), 11, 2, .. BitConverter.GetBytes(double.NaN), 12], out _);
        Assert.Equal([5, 5.25], block.Timestamps.ToArray());
        Assert.Equal([11, 12], block.Values.ToArray());
    }

    [Fact]
    public void Delivers_the_samples_before_a_corrupt_one()
    {
        var decoder = new SampleDecoder(Lab.Stream(ChannelFormat.Whole8, 1), bigEndian: false);
        byte[] bytes = [2, .. BitConverter.GetBytes(5.0), 11, 9, 9];
        Assert.Equal(1, decoder.Decode(bytes, out int consumed).Count);
        Assert.Throws<InvalidDataException>(() => decoder.Decode(bytes.AsSpan(consumed), out _));
    }

    [Theory]
    [InlineData((1UL << 20) + 1)]
    [InlineData(ulong.MaxValue)]
    public void Refuses_a_huge_string_from_its_length_alone(ulong length)
    {
        var decoder = new SampleDecoder(Lab.Stream(ChannelFormat.Text, 1), bigEndian: false);
        long before = GC.GetAllocatedBytesForCurrentThread();
        var refusal = Assert.Throws<InvalidDataException>(() => decoder.Decode([1, 8, .. BitConverter.GetBytes(length)], out _));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
        Assert.Contains("limit is 1 MiB", refusal.Message);
    }

    [Fact]
    public void Stamps_survive_encoding_exactly_whether_deduced_or_not()
    {
        var random = new Random(1);
        StreamInfo info = Lab.Stream(ChannelFormat.Real64, 1, 250);
        double stamp = 1000;
        double[] stamps =
            [.. Enumerable.Range(0, 1000).Select(_ => stamp += random.Next(4) > 0 ? 1 / 250.0 : random.NextDouble())];
        byte[] bytes = SampleEncoder.Encode<double>(info, stamps, stamps);
        Assert.Equal(stamps, new SampleDecoder(info, bigEndian: false).Decode(bytes, out _).Timestamps.ToArray());
        Assert.InRange(bytes.Length, 9_000, 12_000);
    }

    [Theory]
    [InlineData(ChannelFormat.Text)]
    [InlineData(ChannelFormat.Real32)]
    [InlineData(ChannelFormat.Whole64)]
    public void Survives_mutated_samples(ChannelFormat format)
    {
        StreamInfo info = Lab.Stream(format, 3);
        Mutations.Survives(TestPattern.Encode(info), bytes =>
        {
            var decoder = new SampleDecoder(info, bigEndian: false);
            try
            {
                decoder.Decode(bytes, out int consumed);
                decoder.Decode(bytes.AsSpan(consumed), out _);
                return true;
            }
            catch (InvalidDataException)
            {
                return false;
            }
        });
    }
}
