using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Aed.Carried.Fusion;

/// <summary>
/// A mean and covariance over twelve quantities, changed one row at a time. The model is sparse and runs dozens of times for
/// each second of recording, so general matrix products would cost most of a replay.
/// </summary>
internal struct KalmanState
{
    private const int Size = 12;

    private Row _mean;
    private Matrix _covariance;

    public readonly double this[int index] => _mean[index];

    public readonly double Variance(int index) => _covariance[index][index];

    /// <summary>Replaces a quantity with a new one that is independent of the others.</summary>
    public void Reset(int index, double mean, double variance)
    {
        Scale(index, 0);
        _mean[index] = mean;
        AddNoise(index, variance);
    }

    public void AddNoise(int index, double variance) => _covariance[index][index] += variance;

    public void Shift(int index, double amount) => _mean[index] += amount;

    public void Scale(int index, double factor) => Mix(index, factor, index, 0);

    /// <summary>target = keep × target + factor × source.</summary>
    public void Mix(int target, double keep, int source, double factor)
    {
        _mean[target] = keep * _mean[target] + factor * _mean[source];
        ref Row row = ref _covariance[target];
        Mix(ref row, keep, _covariance[source], factor);
        row[target] = keep * row[target] + factor * row[source];
        for (int i = 0; i < Size; i++)
        {
            _covariance[i][target] = row[i];
        }
    }

    /// <summary>The variance of a weighted sum of quantities, and every quantity's covariance with that sum.</summary>
    public readonly double Project(ReadOnlySpan<(int Index, double Weight)> terms, out Row covariances)
    {
        covariances = default;
        foreach (var (index, weight) in terms)
        {
            Mix(ref covariances, 1, _covariance[index], weight);
        }

        double variance = 0;
        foreach (var (index, weight) in terms)
        {
            variance += weight * covariances[index];
        }

        return variance;
    }

    /// <summary>The measurement update, given the covariances from <see cref="Project"/>.</summary>
    public void Correct(in Row covariances, double innovation, double innovationVariance)
    {
        Mix(ref _mean, 1, covariances, innovation / innovationVariance);

        // Scaling both factors alike keeps the matrix exactly symmetric.
        Row scaled = default;
        Mix(ref scaled, 0, covariances, 1 / Math.Sqrt(innovationVariance));
        for (int i = 0; i < Size; i++)
        {
            Mix(ref _covariance[i], 1, scaled, -scaled[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(ref Row target, double keep, in Row source, double factor)
    {
        for (int i = 0; i < Size; i += Vector256<double>.Count)
        {
            (keep * Vector256.Create<double>(target[i..]) + factor * Vector256.Create(source[i..])).CopyTo(target[i..]);
        }
    }

    [InlineArray(Size)]
    internal struct Row
    {
        private double _first;
    }

    [InlineArray(Size)]
    private struct Matrix
    {
        private Row _first;
    }
}
