using System.Runtime.CompilerServices;

namespace Aed.Carried.Fusion;

/// <summary>
/// A mean and covariance over eight quantities, changed one row at a time. The model is sparse and runs dozens of times for
/// each second of recording, so general matrix products would cost most of a replay.
/// </summary>
internal struct KalmanState
{
    public const int Size = 8;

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
        for (int i = 0; i < Size; i++)
        {
            _covariance[target][i] = keep * _covariance[target][i] + factor * _covariance[source][i];
        }

        for (int i = 0; i < Size; i++)
        {
            _covariance[i][target] = keep * _covariance[i][target] + factor * _covariance[i][source];
        }
    }

    /// <summary>The variance of a weighted sum of the quantities, and each one's covariance with that sum.</summary>
    public readonly double Project(ReadOnlySpan<double> weights, Span<double> covariances)
    {
        double variance = 0;
        for (int i = 0; i < Size; i++)
        {
            double sum = 0;
            for (int j = 0; j < Size; j++)
            {
                sum += _covariance[i][j] * weights[j];
            }

            covariances[i] = sum;
            variance += sum * weights[i];
        }

        return variance;
    }

    /// <summary>The measurement update, given the covariances from <see cref="Project"/>.</summary>
    public void Correct(ReadOnlySpan<double> covariances, double innovation, double innovationVariance)
    {
        double precision = 1 / innovationVariance;
        for (int i = 0; i < Size; i++)
        {
            _mean[i] += covariances[i] * innovation * precision;
            for (int j = 0; j < Size; j++)
            {
                _covariance[i][j] -= covariances[i] * covariances[j] * precision;
            }
        }
    }

    [InlineArray(Size)]
    private struct Row
    {
        private double _first;
    }

    [InlineArray(Size)]
    private struct Matrix
    {
        private Row _first;
    }
}
