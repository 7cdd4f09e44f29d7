using System.Numerics;

namespace RealtimeSleep.Lab.Learning;

/// <summary>Points laid out so that the distances to all of them are found a vector of points at a time.</summary>
internal sealed class PointSet
{
    private readonly Vector<float>[] _blocks;
    private readonly int _width;

    public PointSet(float[][] points)
    {
        (Count, _width) = (points.Length, points[0].Length);
        int lanes = Vector<float>.Count, blocks = (Count + lanes - 1) / lanes;
        _blocks = new Vector<float>[blocks * _width];
        Span<float> lane = stackalloc float[lanes];
        for (int index = 0; index < _blocks.Length; index++)
        {
            for (int point = 0; point < lanes; point++)
                lane[point] = points[Math.Min(Count - 1, (index / _width * lanes) + point)][index % _width];
            _blocks[index] = new Vector<float>(lane);
        }
    }

    public int Count { get; }

    /// <summary>Room for <see cref="SquaredDistances"/>.</summary>
    public float[] NewBuffer() => new float[Count + Vector<float>.Count];

    public Span<float> SquaredDistances(float[] from, float[] buffer)
    {
        for (int start = 0, point = 0; start < _blocks.Length; start += _width, point += Vector<float>.Count)
        {
            ReadOnlySpan<Vector<float>> block = _blocks.AsSpan(start, from.Length);
            Vector<float> sum = Vector<float>.Zero;
            for (int column = 0; column < block.Length; column++)
            {
                Vector<float> difference = block[column] - new Vector<float>(from[column]);
                sum += difference * difference;
            }

            sum.CopyTo(buffer, point);
        }

        return buffer.AsSpan(0, Count);
    }

    /// <summary>
    /// The nearest points, nearest first and the earlier of two equals, without the point <paramref name="except"/>.
    /// </summary>
    public int[] Nearest(float[] from, int count, float[] buffer, int except = -1)
    {
        Span<float> distances = SquaredDistances(from, buffer);
        int[] nearest = new int[Math.Min(count, except < 0 ? Count : Count - 1)];
        int found = 0;
        float farthest = float.PositiveInfinity;
        for (int point = 0; point < distances.Length && nearest.Length > 0; point++)
        {
            if ((distances[point] >= farthest && found == nearest.Length) || point == except)
                continue;
            int place = found < nearest.Length ? found++ : found - 1;
            for (; place > 0 && distances[nearest[place - 1]] > distances[point]; place--)
                nearest[place] = nearest[place - 1];
            nearest[place] = point;
            farthest = distances[nearest[found - 1]];
        }

        return nearest;
    }
}
