namespace Aed.Simulation.Body;

/// <summary>Where the ankle is and how the shank is turned.</summary>
/// <param name="HeightM">Of the ground under the foot.</param>
/// <param name="LiftM">Of the ankle above its standing height.</param>
internal readonly record struct Pose(double XM, double YM, double HeightM, double LiftM, double HeadingRad, Tilt Tilt)
{
    /// <summary>This pose, shifted along its heading and upwards.</summary>
    public Pose Advanced(double forwardM, double riseM)
    {
        var (sin, cos) = Math.SinCos(HeadingRad);
        return this with { XM = XM + (forwardM * cos), YM = YM + (forwardM * sin), HeightM = HeightM + riseM };
    }
}

/// <param name="PitchDeg">Positive with the foot ahead of the knee.</param>
/// <param name="RollDeg">Positive with the knee to the right of the foot.</param>
/// <param name="TwistDeg">About the shank itself.</param>
internal readonly record struct Tilt(double PitchDeg, double RollDeg = 0, double TwistDeg = 0)
{
    public Tilt Towards(Tilt other, double fraction) => new(
        double.Lerp(PitchDeg, other.PitchDeg, fraction),
        double.Lerp(RollDeg, other.RollDeg, fraction),
        double.Lerp(TwistDeg, other.TwistDeg, fraction));

    public Tilt Plus(double pitchDeg, double rollDeg) => new(PitchDeg + pitchDeg, RollDeg + rollDeg, TwistDeg);
}
