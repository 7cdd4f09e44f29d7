using System.Numerics.Tensors;

namespace RealtimeSleep.Signals.Heart;

/// <summary>Fills in missing samples: with the last good one, and then with a straight line if the signal soon returns.</summary>
/// <param name="longestLine">The most samples that a line replaces.</param>
/// <param name="zeroMayBeMissing">Whether a sudden drop to exactly zero is a lost packet, as in a Muse's light counts.</param>
internal sealed class SampleMender(int longestLine, bool zeroMayBeMissing)
{
    // Squares of larger values could overflow.
    private const double LargestSample = 1e100;

    // A signal that really crosses zero was about one step away from it before.
    private const double SuddenSteps = 20;

    private double _step;
    private long _missing;

    public double LastGood { get; private set; }

    public void Start(double first) => (LastGood, _step, _missing) = (Math.Abs(first) < LargestSample ? first : 0, 0, 0);

    /// <summary>Mends the samples from <paramref name="start"/> on. A line may reach back before it.</summary>
    public void Mend(Span<double> samples, int start)
    {
        if (start == samples.Length)
            return;
        if (!zeroMayBeMissing && _missing == 0 && TensorPrimitives.SumOfMagnitudes<double>(samples[start..]) < LargestSample)
        {
            LastGood = samples[^1];
            return;
        }

        for (int i = start; i < samples.Length; i++)
        {
            if (IsMissing(samples[i]))
            {
                (samples[i], _missing) = (LastGood, _missing + 1);
                continue;
            }

            _step = (samples[i] - LastGood) / (_missing + 1);
            for (int back = 1; back <= _missing && _missing <= longestLine; back++)
                samples[i - back] = samples[i] - (back * _step);
            (LastGood, _missing) = (samples[i], 0);
        }
    }

    private bool IsMissing(double sample) =>
        !(Math.Abs(sample) < LargestSample)
        || (zeroMayBeMissing && sample == 0 && Math.Abs(LastGood) > SuddenSteps * Math.Abs(_step));
}
