using Aed.Firmware.Estimation.Gait;
using Aed.StrideTraining.Examples;

namespace Aed.StrideTraining;

/// <summary>One rectified hidden layer, and the log odds of up and of down against level. Inputs are standardised.</summary>
internal sealed class Network : IStrideModel
{
    public const int Inputs = StrideShape.FeatureCount;
    public const int Units = 20;
    public const int Outputs = 2;

    private const int Steps = 1_200_000;
    private const float FirstLearningRate = 0.01f;
    private const float WeightDecay = 0.001f;

    /// <summary>
    /// In standard deviations. With few wearers to learn from, it stops the network leaning on any one feature.
    /// </summary>
    private const float InputNoise = 0.3f;

    private const double SimulatedShare = 0.33;

    /// <summary>Classes are drawn in these shares, whatever their numbers. Level has the rest.</summary>
    private const double StairShare = 0.25;

    private readonly float[] _inputs = new float[Inputs];
    private readonly float[] _units = new float[Units];
    private readonly float[] _chances = new float[Outputs];

    private Network(IReadOnlyList<Example> examples, Random random)
    {
        Means = [.. Enumerable.Range(0, Inputs).Select(i => examples.Average(example => example.Features[i]))];
        Spreads = [.. Enumerable.Range(0, Inputs)
            .Select(i => MathF.Sqrt(examples.Average(e => MathF.Pow(e.Features[i] - Means[i], 2))))];
        Hidden = Layer(Units, Inputs, random);
        Output = Layer(Outputs, Units, random);
    }

    public float[] Means { get; }

    public float[] Spreads { get; }

    /// <summary>A row of weights for each unit, with its bias last.</summary>
    public float[][] Hidden { get; }

    public float[][] Output { get; }

    /// <summary>Stochastic gradient descent, in which each real wearer counts alike, however long they walked.</summary>
    public static Network Train(IReadOnlyList<Example> examples, int seed)
    {
        var random = new Random(seed);
        var network = new Network(examples, random);
        var pools = examples
            .GroupBy(example => (example.Terrain, example.Wearer), (_, pool) => pool.ToArray())
            .GroupBy(pool => (pool[0].Terrain, IsSimulated: pool[0].Wearer == SimulatedStrides.Wearer))
            .ToDictionary(group => group.Key, group => group.ToArray());
        float[] noise = [.. Enumerable.Range(0, 1 << 16).Select(_ => random.Normal(InputNoise))];
        float[] varied = new float[Inputs];
        for (int step = 0; step < Steps; step++)
        {
            var terrain = random.NextDouble() switch
            {
                < StairShare => Terrain.Up,
                < 2 * StairShare => Terrain.Down,
                _ => Terrain.Level,
            };
            var wearers = pools[(terrain, random.NextDouble() < SimulatedShare)];
            var pool = wearers[random.Next(wearers.Length)];
            var example = pool[random.Next(pool.Length)];
            Style.Vary(example, varied, random);
            network.Forward(varied, noise.AsSpan(random.Next(noise.Length - Inputs), Inputs));
            network.Learn(example, FirstLearningRate * (1 - ((float)step / Steps)));
        }

        return network;
    }

    public void Evaluate(float[] features, float[] logOdds)
    {
        Forward(features, new float[Inputs]);
        logOdds[0] = Weigh(Output[0], _units);
        logOdds[1] = Weigh(Output[1], _units);
    }

    public Terrain Classify(float[] features)
    {
        Forward(features, new float[Inputs]);
        float level = 1 - _chances.Sum();
        return level >= _chances.Max() ? Terrain.Level : _chances[0] > _chances[1] ? Terrain.Up : Terrain.Down;
    }

    private static float[][] Layer(int rows, int width, Random random) =>
        [.. Enumerable.Range(0, rows)
            .Select(_ => Enumerable.Range(0, width + 1).Select(_ => random.Normal(1 / MathF.Sqrt(width))).ToArray())];

    private static float Weigh(float[] row, float[] values)
    {
        float sum = row[^1];
        for (int i = 0; i < values.Length; i++)
        {
            sum += row[i] * values[i];
        }

        return sum;
    }

    private static void Descend(float[] row, float[] values, float error, float rate)
    {
        for (int i = 0; i < values.Length; i++)
        {
            row[i] -= rate * ((error * values[i]) + (WeightDecay * row[i]));
        }

        row[^1] -= rate * error;
    }

    private void Forward(float[] features, ReadOnlySpan<float> noise)
    {
        for (int i = 0; i < Inputs; i++)
        {
            _inputs[i] = ((features[i] - Means[i]) / Spreads[i]) + noise[i];
        }

        for (int unit = 0; unit < Units; unit++)
        {
            _units[unit] = Math.Max(0, Weigh(Hidden[unit], _inputs));
        }

        float up = MathF.Exp(Math.Min(Weigh(Output[0], _units), 30));
        float down = MathF.Exp(Math.Min(Weigh(Output[1], _units), 30));
        _chances[0] = up / (1 + up + down);
        _chances[1] = down / (1 + up + down);
    }

    private void Learn(Example example, float rate)
    {
        float upError = _chances[0] - (example.Terrain == Terrain.Up ? example.StairShare : 0);
        float downError = _chances[1] - (example.Terrain == Terrain.Down ? example.StairShare : 0);
        for (int unit = 0; unit < Units; unit++)
        {
            Descend(Hidden[unit], _inputs, _units[unit] > 0 ? (upError * Output[0][unit]) + (downError * Output[1][unit]) : 0,
                rate);
        }

        Descend(Output[0], _units, upError, rate);
        Descend(Output[1], _units, downError, rate);
    }
}
