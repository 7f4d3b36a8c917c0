namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// A linear Kalman filter built from sparse steps, as whole matrix products would cost the interpreter too much.
/// </summary>
internal sealed class KalmanFilter
{
    public readonly float[] State;

    private readonly int _size;

    /// <summary>
    /// The lower triangle, row by row. Along a state's line, cells are adjacent up to the diagonal and a row apart after
    /// it.
    /// </summary>
    private readonly float[] _covariance;

    private readonly float[] _gains;
    private float _lastInnovation;

    public KalmanFilter(int size)
    {
        _size = size;
        State = new float[size];
        _covariance = new float[size * (size + 1) / 2];
        _gains = new float[size];
    }

    public float Variance(int i) => _covariance[i * (i + 3) / 2];

    public float VarianceOfSum(int[] states)
    {
        float sum = 0;
        foreach (int row in states)
        {
            foreach (int column in states)
            {
                sum += _covariance[row > column ? row * (row + 1) / 2 + column : column * (column + 1) / 2 + row];
            }
        }

        return sum;
    }

    public void AddVariance(int i, float variance) => _covariance[i * (i + 3) / 2] += variance;

    /// <summary>Gives a state a value that owes nothing to the others.</summary>
    public void Reset(int i, float value, float variance)
    {
        for (int k = 0, cell = i * (i + 1) / 2; k < _size; cell += k < i ? 1 : k + 1, k++)
        {
            _covariance[cell] = 0;
        }

        State[i] = value;
        _covariance[i * (i + 3) / 2] = variance;
    }

    /// <summary>The target state grows by a multiple of the source state.</summary>
    public void AddScaled(int target, int source, float factor)
    {
        float[] p = _covariance;
        int n = _size, to = target * (target + 1) / 2, from = source * (source + 1) / 2;
        int diagonal = to + target;
        float variance =
            p[diagonal] + factor * (2 * p[target > source ? to + source : from + target] + factor * p[from + source]);
        for (int k = 0; k < n;)
        {
            p[to] += factor * p[from];
            to += k < target ? 1 : k + 1;
            from += k++ < source ? 1 : k;
        }

        p[diagonal] = variance;
        State[target] += factor * State[source];
    }

    /// <summary>Takes a measurement of the sum of some states, and updates only the first few.</summary>
    public void ObserveSum(int[] states, float measured, float variance, int updated)
    {
        float[] p = _covariance, gain = _gains, state = State;
        int n = updated;
        System.Array.Clear(gain, 0, _size);
        foreach (int i in states)
        {
            measured -= state[i];
            for (int k = 0, cell = i * (i + 1) / 2; k < n; cell += k < i ? 1 : k + 1, k++)
            {
                gain[k] += p[cell];
            }
        }

        float total = variance;
        foreach (int i in states)
        {
            total += gain[i];
        }

        float innovation = _lastInnovation = measured / total;
        for (int row = 0, cell = 0; row < n; row++)
        {
            state[row] += gain[row] * innovation;
            float share = gain[row] / total;
            for (int column = 0; column <= row; column++)
            {
                p[cell++] -= share * gain[column];
            }
        }
    }

    /// <summary>Remembers how the last measurement moved the state.</summary>
    public void CopyCorrection(float[] correction)
    {
        for (int k = 0; k < _size; k++)
        {
            correction[k] = _gains[k] * _lastInnovation;
        }
    }
}
