using Aed.Firmware.Estimation.Gait;

namespace Aed.StrideTraining.Examples;

/// <summary>Varies a stride's features as wearers and sensors do, beyond what distorting a whole recording can.</summary>
internal static class Style
{
    /// <summary>A cautious wearer swings the shank much less on stairs, and a bold one a little more.</summary>
    private const double LeastSwing = 0.6, MostSwing = 1.15;

    private const double LeastLength = 0.8, MostLength = 1.2;

    /// <summary>Missed heel strikes add to the integrated rise.</summary>
    private const float RiseSigmaM = 0.04f;

    public static void Vary(Example example, float[] varied, Random random)
    {
        float swing = (float)random.Between(example.StairShare > 0 ? LeastSwing : LeastLength, MostSwing);
        float length = (float)random.Between(LeastLength, MostLength);
        float riseM = random.Normal(RiseSigmaM);
        float[] features = example.Features;
        for (int i = 0; i < varied.Length; i++)
        {
            varied[i] = i switch
            {
                < StrideShape.FirstAngle => features[i] * length,
                < StrideShape.FirstHeight => features[i] * swing,
                < StrideShape.FirstOther => features[i] + riseM,
                _ => features[i],
            };
        }
    }
}
