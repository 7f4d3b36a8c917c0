namespace Aed.Firmware.Estimation.Fusion;

/// <summary>A linear Kalman filter built from sparse steps, as whole matrix products would cost the interpreter too much.</summary>
internal sealed class KalmanFilter
{
    public readonly float[] State;

    private readonly int size;
    private readonly float[] covariance;
    private readonly float[] gains;
    private float lastInnovation;

    public KalmanFilter(int size)
    {
        this.size = size;
        State = new float[size];
        covariance = new float[size * size];
        gains = new float[size];
    }

    public float Variance(int i) => covariance[i * size + i];

    public float VarianceOfSum(int[] states)
    {
        float sum = 0;
        foreach (int row in states)
        {
            foreach (int column in states)
            {
                sum += covariance[row * size + column];
            }
        }

        return sum;
    }

    public void AddVariance(int i, float variance) => covariance[i * size + i] += variance;

    /// <summary>Gives a state a value that owes nothing to the others.</summary>
    public void Reset(int i, float value, float variance)
    {
        for (int k = 0; k < size; k++)
        {
            covariance[i * size + k] = covariance[k * size + i] = 0;
        }

        State[i] = value;
        covariance[i * size + i] = variance;
    }

    /// <summary>The target state grows by a multiple of the source state.</summary>
    public void AddScaled(int target, int source, float factor)
    {
        float[] p = covariance;
        int n = size, targetRow = target * n, sourceRow = source * n;
        float variance = p[targetRow + target] + factor * (2 * p[targetRow + source] + factor * p[sourceRow + source]);
        for (int k = 0; k < n; k++)
        {
            p[k * n + target] = p[targetRow + k] += factor * p[sourceRow + k];
        }

        p[targetRow + target] = variance;
        State[target] += factor * State[source];
    }

    /// <summary>Takes a measurement of the sum of some states.</summary>
    public void ObserveSum(int[] states, float measured, float variance)
    {
        float[] p = covariance, gain = gains, state = State;
        int n = size;
        System.Array.Clear(gain, 0, n);
        foreach (int i in states)
        {
            measured -= state[i];
            for (int k = 0; k < n; k++)
            {
                gain[k] += p[i * n + k];
            }
        }

        float total = VarianceOfSum(states) + variance;
        lastInnovation = measured / total;
        for (int row = 0; row < n; row++)
        {
            state[row] += gain[row] * lastInnovation;
            float share = gain[row] / total;
            for (int column = 0; column <= row; column++)
            {
                p[column * n + row] = p[row * n + column] -= share * gain[column];
            }
        }
    }

    /// <summary>Remembers how the last measurement moved the state.</summary>
    public void CopyCorrection(float[] correction)
    {
        for (int k = 0; k < size; k++)
        {
            correction[k] = gains[k] * lastInnovation;
        }
    }
}
