namespace Aed.Tracking.Space;

internal static class Angle
{
    /// <summary>The same direction, between -π and π.</summary>
    public static double Wrap(double angleRad) => angleRad - Math.Tau * Math.Round(angleRad / Math.Tau);
}
