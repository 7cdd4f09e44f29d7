using System.Numerics;
using System.Runtime.Intrinsics;

namespace RealtimeSleep.Signals.Entropy;

/// <summary>Which twin of a pairwise kernel runs. All give the same answer on any processor.</summary>
internal enum Kernel
{
    Plain,
    Portable,
    Wide,
}

internal static class Kernels
{
    public static Kernel Fastest =>
        Vector512.IsHardwareAccelerated ? Kernel.Wide : Vector.IsHardwareAccelerated ? Kernel.Portable : Kernel.Plain;
}
