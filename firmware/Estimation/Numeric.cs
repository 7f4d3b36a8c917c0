namespace Aed.Firmware.Estimation;

/// <summary>The little maths the estimators need, as CoreLibrary has no Math. Too slow to call for every sample.</summary>
internal static class Numeric
{
    public const float Pi = 3.14159265f;
    public const float GravityMps2 = 9.80665f;

    public static float Abs(float value) => value < 0 ? -value : value;

    public static float Clamp(float value, float least, float most) => value < least ? least : value > most ? most : value;

    /// <summary>Zero for anything that is not positive and finite.</summary>
    public static float Sqrt(float value)
    {
        if (!(value > 1e-30f && value < 1e30f))
        {
            return 0;
        }

        float scale = 1;
        while (value > 4)
        {
            value *= 0.0625f;
            scale *= 4;
        }

        while (value < 0.25f)
        {
            value *= 16;
            scale *= 0.25f;
        }

        // A rational first guess is within 3% on this range, so two Newton steps reach single precision.
        float root = (1 + 3 * value) / (3 + value);
        root = 0.5f * (root + value / root);
        return 0.5f * (root + value / root) * scale;
    }

    /// <summary>Within 2e-5 rad (Abramowitz and Stegun, 4.4.47).</summary>
    public static float Atan2(float y, float x)
    {
        float absX = x < 0 ? -x : x;
        float absY = y < 0 ? -y : y;
        if (absX + absY == 0)
        {
            return 0;
        }

        float ratio = absY > absX ? absX / absY : absY / absX;
        float square = ratio * ratio;
        float tail = 0.180141f + square * (-0.085133f + square * 0.0208351f);
        float angle = ratio * (0.999866f + square * (-0.3302995f + square * tail));
        angle = absY > absX ? Pi / 2 - angle : angle;
        angle = x < 0 ? Pi - angle : angle;
        return y < 0 ? -angle : angle;
    }

    /// <summary>Within 0.1% from -16 to 16, and held at those ends.</summary>
    public static float Exp(float value)
    {
        float x = (value < -16 ? -16 : value > 16 ? 16 : value) / 64;
        float power = 1 + x * (1 + x * (0.5f + x * (1f / 6 + x / 24)));
        for (int halvings = 0; halvings < 6; halvings++)
        {
            power *= power;
        }

        return power;
    }

    /// <summary>The same direction within half a turn of zero, for an angle within one and a half turns.</summary>
    public static float WrapRad(float angleRad) =>
        angleRad > Pi ? angleRad - 2 * Pi : angleRad < -Pi ? angleRad + 2 * Pi : angleRad;
}
