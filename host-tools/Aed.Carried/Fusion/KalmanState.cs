using System.Numerics;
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
        _mean[index] = mean;
        _covariance[index] = default;
        _covariance[index][index] = variance;
        Mirror(index);
    }

    public void AddNoise(int index, double variance) => _covariance[index][index] += variance;

    public void Shift(int index, double amount) => _mean[index] += amount;

    /// <summary>Applies the updates in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(ReadOnlySpan<Update> updates)
    {
        int changed = 0;
        foreach (ref readonly Update update in updates)
        {
            _mean[update.Target] = update.Kept * _mean[update.Target] + update.Weight * _mean[update.Source];
            Mix(ref _covariance[update.Target], update.Kept, _covariance[update.Source], update.Weight);
            changed |= 1 << update.Target;
        }

        // The columns change as the rows did. Symmetry gives them, except where they cross a row that changed.
        for (int rows = changed; rows != 0; rows &= rows - 1)
        {
            ref Row row = ref _covariance[BitOperations.TrailingZeroCount(rows)];
            foreach (ref readonly Update update in updates)
            {
                row[update.Target] = update.Kept * row[update.Target] + update.Weight * row[update.Source];
            }
        }

        for (int rows = changed; rows != 0; rows &= rows - 1)
        {
            Mirror(BitOperations.TrailingZeroCount(rows));
        }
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
    private void Mirror(int index)
    {
        ref Row row = ref _covariance[index];
        for (int i = 0; i < Size; i++)
        {
            _covariance[i][index] = row[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(ref Row target, in Row source, double factor) => Mix(ref target, 1, source, factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(ref Row target, double kept, in Row source, double weight)
    {
        Span<Vector256<double>> targets = MemoryMarshal.Cast<double, Vector256<double>>((Span<double>)target);
        ReadOnlySpan<Vector256<double>> sources = MemoryMarshal.Cast<double, Vector256<double>>((ReadOnlySpan<double>)source);
        targets[0] = kept * targets[0] + weight * sources[0];
        targets[1] = kept * targets[1] + weight * sources[1];
        targets[2] = kept * targets[2] + weight * sources[2];
    }

    /// <summary>Makes one quantity a share of itself plus a multiple of another.</summary>
    internal readonly record struct Update(int Target, double Kept, int Source, double Weight);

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
