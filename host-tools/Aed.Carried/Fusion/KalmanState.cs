using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        Assign(index, []);
        _mean[index] = mean;
        AddNoise(index, variance);
    }

    public void AddNoise(int index, double variance) => _covariance[index][index] += variance;

    public void Shift(int index, double amount) => _mean[index] += amount;

    /// <summary>Replaces a quantity with a weighted sum of quantities, which may include itself.</summary>
    public void Assign(int target, ReadOnlySpan<(int Index, double Weight)> terms)
    {
        double mean = 0;
        foreach (var (index, weight) in terms)
        {
            mean += weight * _mean[index];
        }

        _mean[target] = mean;
        double variance = Project(terms, out Row covariances);
        _covariance[target] = covariances;
        for (int i = 0; i < Size; i++)
        {
            _covariance[i][target] = covariances[i];
        }

        _covariance[target][target] = variance;
    }

    /// <summary>The variance of a weighted sum of quantities, and every quantity's covariance with that sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Project(ReadOnlySpan<(int Index, double Weight)> terms, out Row covariances)
    {
        covariances = default;
        foreach (var (index, weight) in terms)
        {
            AddScaled(ref covariances, _covariance[index], weight);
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
        AddScaled(ref _mean, covariances, innovation / innovationVariance);

        // Scaling both factors alike keeps the matrix exactly symmetric.
        Row scaled = default;
        AddScaled(ref scaled, covariances, 1 / Math.Sqrt(innovationVariance));
        for (int i = 0; i < Size; i++)
        {
            AddScaled(ref _covariance[i], scaled, -scaled[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(ref Row target, in Row source, double factor)
    {
        Span<Vector256<double>> targets = MemoryMarshal.Cast<double, Vector256<double>>((Span<double>)target);
        ReadOnlySpan<Vector256<double>> sources = MemoryMarshal.Cast<double, Vector256<double>>((ReadOnlySpan<double>)source);
        targets[0] += factor * sources[0];
        targets[1] += factor * sources[1];
        targets[2] += factor * sources[2];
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
