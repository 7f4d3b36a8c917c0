namespace Aed.StrideTraining;

internal static class RandomExtensions
{
    public static double Between(this Random random, double least, double most) => double.Lerp(least, most, random.NextDouble());

    public static float Normal(this Random random, float sigma) =>
        sigma * MathF.Sqrt(-2 * MathF.Log(1 - random.NextSingle())) * MathF.Cos(MathF.Tau * random.NextSingle());

    public static Vector3 NormalVector(this Random random, float sigma) =>
        new(random.Normal(sigma), random.Normal(sigma), random.Normal(sigma));
}
