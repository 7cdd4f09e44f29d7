using System.Numerics;
using System.Runtime.Intrinsics;

namespace RealtimeSleep.Signals.Entropy;

/// <summary>
/// What the pairwise kernels ask of a vector of floats. <see cref="Vector{T}"/> stops at 256 bits even where the processor
/// has 512, so a kernel is written once against this and compiled for each width.
/// </summary>
internal interface IFloatLanes<T> where T : struct
{
    static abstract int Count { get; }
    static abstract T All(float value);
    static abstract T Load(ref float first, int offset);
    static abstract void Store(T a, ref float first, int offset);
    static abstract T Add(T a, T b);
    static abstract T Subtract(T a, T b);
    static abstract T Multiply(T a, T b);
    static abstract T MultiplyAdd(T a, T b, T addend);
    static abstract T Abs(T a);
    static abstract T Min(T a, T b);
    static abstract T Max(T a, T b);
    static abstract T LowBitsAsExponent(T a);
    static abstract T OneIfAtMost(T a, T limit);
    static abstract float Sum(T a);
}

/// <summary>NEON, SSE or AVX2, whichever the processor has.</summary>
internal readonly struct PortableLanes : IFloatLanes<Vector<float>>
{
    public static int Count => Vector<float>.Count;
    public static Vector<float> All(float value) => new(value);
    public static Vector<float> Load(ref float first, int offset) => Vector.LoadUnsafe(ref first, (uint)offset);
    public static void Store(Vector<float> a, ref float first, int offset) => a.StoreUnsafe(ref first, (uint)offset);
    public static Vector<float> Add(Vector<float> a, Vector<float> b) => a + b;
    public static Vector<float> Subtract(Vector<float> a, Vector<float> b) => a - b;
    public static Vector<float> Multiply(Vector<float> a, Vector<float> b) => a * b;
    public static Vector<float> MultiplyAdd(Vector<float> a, Vector<float> b, Vector<float> addend) =>
        Vector.MultiplyAddEstimate(a, b, addend);
    public static Vector<float> Abs(Vector<float> a) => Vector.Abs(a);
    public static Vector<float> Min(Vector<float> a, Vector<float> b) => Vector.MinNative(a, b);
    public static Vector<float> Max(Vector<float> a, Vector<float> b) => Vector.MaxNative(a, b);
    public static Vector<float> LowBitsAsExponent(Vector<float> a) => a << 23;
    public static Vector<float> OneIfAtMost(Vector<float> a, Vector<float> limit) =>
        Vector.LessThanOrEqual<float>(a, limit) & Vector<float>.One;
    public static float Sum(Vector<float> a) => Vector.Sum(a);
}

/// <summary>AVX-512.</summary>
internal readonly struct WideLanes : IFloatLanes<Vector512<float>>
{
    public static int Count => Vector512<float>.Count;
    public static Vector512<float> All(float value) => Vector512.Create(value);
    public static Vector512<float> Load(ref float first, int offset) => Vector512.LoadUnsafe(ref first, (uint)offset);
    public static void Store(Vector512<float> a, ref float first, int offset) => a.StoreUnsafe(ref first, (uint)offset);
    public static Vector512<float> Add(Vector512<float> a, Vector512<float> b) => a + b;
    public static Vector512<float> Subtract(Vector512<float> a, Vector512<float> b) => a - b;
    public static Vector512<float> Multiply(Vector512<float> a, Vector512<float> b) => a * b;
    public static Vector512<float> MultiplyAdd(Vector512<float> a, Vector512<float> b, Vector512<float> addend) =>
        Vector512.MultiplyAddEstimate(a, b, addend);
    public static Vector512<float> Abs(Vector512<float> a) => Vector512.Abs(a);
    public static Vector512<float> Min(Vector512<float> a, Vector512<float> b) => Vector512.MinNative(a, b);
    public static Vector512<float> Max(Vector512<float> a, Vector512<float> b) => Vector512.MaxNative(a, b);
    public static Vector512<float> LowBitsAsExponent(Vector512<float> a) => a << 23;
    public static Vector512<float> OneIfAtMost(Vector512<float> a, Vector512<float> limit) =>
        Vector512.LessThanOrEqual(a, limit) & Vector512<float>.One;
    public static float Sum(Vector512<float> a) => Vector512.Sum(a);
}
