namespace RealtimeSleep.Lsl.Tests.Support;

/// <summary>Seeded damage to valid input.</summary>
internal static class Mutations
{
    private static readonly byte[][] Splices =
    [
        "99999999999999999999"u8.ToArray(), "-1"u8.ToArray(), "NaN"u8.ToArray(), "1e999"u8.ToArray(), "\r\n"u8.ToArray(),
        "<a>"u8.ToArray(), "&#0;"u8.ToArray(), "&#xD800;"u8.ToArray(), "'"u8.ToArray(), "[//*]"u8.ToArray(), "$x"u8.ToArray(),
        "a:b"u8.ToArray(), [8, 255, 255, 255, 255, 255, 255, 255, 255], [4, 255, 255, 255, 127], [0], [0xC0, 0xFF],
    ];

    /// <summary>Runs the parser on each variant. Some must pass and some fail, and none may take much memory.</summary>
    public static void Survives(byte[] valid, Func<byte[], bool> accepts, int count = 2000)
    {
        int accepted = 0;
        foreach (byte[] variant in Of(valid, count))
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            accepted += accepts(variant) ? 1 : 0;
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
        }

        Assert.InRange(accepted, 1, count - 1);
    }

    public static IEnumerable<byte[]> Of(byte[] valid, int count)
    {
        var random = new Random(7);
        for (int i = 0; i < count; i++)
        {
            byte[] bytes = valid;
            for (int changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
                bytes = Change(bytes, random);
            yield return bytes;
        }
    }

    private static byte[] Change(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length);
        int end = Math.Min(bytes.Length, at + random.Next(1, 12));
        return random.Next(6) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 => [.. bytes[..at], .. Splices[random.Next(Splices.Length)], .. bytes[at..]],
            _ => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
        };
    }
}
