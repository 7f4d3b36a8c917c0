using System.Runtime.Intrinsics;
using Aed.Carried.Sensing;

namespace Aed.Carried.Lin;

/// <summary>The values are the model's output classes.</summary>
internal enum StepAction
{
    Normal,
    GoingUp,
    GoingDown,
}

/// <summary>
/// Lin's Seq2Seq model, for inference. An LSTM encodes the pressure at the last 15 steps; a second LSTM starts from that state,
/// reads the newest pressure, and a dense layer scores the three actions.
/// </summary>
internal sealed class StepActionModel(StepActionWeights weights)
{
    public const int WindowSteps = 15, Units = 16, Actions = 3;

    /// <summary>About a metre, so that inputs are of order one.</summary>
    private const double InputUnitPa = 10;

    private const int Gates = 4 * Units;

    /// <summary>Centres a window of pressures on its mean, which takes the weather and the altitude out.</summary>
    public static void Centre(ReadOnlySpan<double> pressuresPa, Span<float> inputs)
    {
        double meanPa = SlidingWindow.MeanOf(pressuresPa);
        for (int i = 0; i < WindowSteps; i++)
        {
            inputs[i] = (float)((pressuresPa[i] - meanPa) / InputUnitPa);
        }
    }

    public StepAction Predict(ReadOnlySpan<double> pressuresPa)
    {
        Span<float> scores = stackalloc float[Actions];
        Score(pressuresPa, scores);
        int best = scores[1] > scores[0] ? 1 : 0;
        return (StepAction)(scores[2] > scores[best] ? 2 : best);
    }

    /// <summary>Each action's score before the softmax.</summary>
    public void Score(ReadOnlySpan<double> pressuresPa, Span<float> scores)
    {
        Span<float> inputs = stackalloc float[WindowSteps], hidden = stackalloc float[Units], cell = stackalloc float[Units];
        Centre(pressuresPa, inputs);
        foreach (float input in inputs)
        {
            Advance(weights.Encoder, input, hidden, cell);
        }

        Advance(weights.Decoder, inputs[^1], hidden, cell);
        for (int action = 0; action < Actions; action++)
        {
            scores[action] = weights.OutputBias[action];
            for (int unit = 0; unit < Units; unit++)
            {
                scores[action] += weights.Output[action * Units + unit] * hidden[unit];
            }
        }
    }

    private static void Advance(LstmWeights lstm, float input, Span<float> hidden, Span<float> cell)
    {
        Span<float> gates = stackalloc float[Gates];
        for (int gate = 0; gate < Gates; gate += Vector256<float>.Count)
        {
            Vector256<float> sum = At(lstm.Bias, gate) + At(lstm.Input, gate) * input;
            for (int unit = 0; unit < Units; unit++)
            {
                sum += At(lstm.Recurrent, unit * Gates + gate) * hidden[unit];
            }

            sum.CopyTo(gates[gate..]);
        }

        for (int unit = 0; unit < Units; unit += Vector256<float>.Count)
        {
            Vector256<float> kept = Sigmoid(At(gates, Units + unit)) * At(cell, unit);
            Vector256<float> state = kept + Sigmoid(At(gates, unit)) * Tanh(At(gates, 2 * Units + unit));
            state.CopyTo(cell[unit..]);
            (Sigmoid(At(gates, 3 * Units + unit)) * Tanh(state)).CopyTo(hidden[unit..]);
        }
    }

    private static Vector256<float> At(ReadOnlySpan<float> values, int start) => Vector256.Create(values[start..]);

    private static Vector256<float> Sigmoid(Vector256<float> x) =>
        Vector256<float>.One / (Vector256<float>.One + Vector256.Exp(-x));

    private static Vector256<float> Tanh(Vector256<float> x) => 2 * Sigmoid(2 * x) - Vector256<float>.One;
}
