namespace Aed.Simulation.Body;

/// <summary>
/// The shape of one stride, in twentieths, from foot-flat to foot-flat. The ankle is planted at both ends, while the
/// shank turns about it. Pitch is positive with the foot ahead of the knee.
/// </summary>
/// <param name="Forward">The ankle's progress along the stride.</param>
/// <param name="Rise">Its progress from the old ground height to the new.</param>
/// <param name="LiftM">Its clearance above that, for a typical stature.</param>
/// <param name="ImpactMps2">The jolt at contact.</param>
internal sealed record Gait(
    Curve PitchDeg, Curve Forward, Curve Rise, Curve LiftM, double ToeOffPhase, double ContactPhase, double ImpactMps2)
{
    /// <summary>The shank's turn about its own axis, for a right leg.</summary>
    public static readonly Curve TwistDeg = Curve.Through(4, 4, 3, 3, 2, 2, 1, -1, -6, -9, -8, -7, -7, -8, -9, -8, -5, 0, 4, 5);

    /// <summary>The shank's sideways lean, for a right leg.</summary>
    public static readonly Curve RollDeg =
        Curve.Through(2, 2.5, 3, 3, 3, 2.5, 2, 1, 0, -1.5, -3, -3.5, -3, -2.5, -2, -1.5, -1, 0, 0.5, 1.5);

    private static readonly Curve LevelProgress =
        Curve.Progress(0, 0, 0, 0, 0.03, 0.1, 0.3, 0.8, 1.5, 2.2, 2.9, 3.6, 4.2, 4.6, 4.2, 2.2, 0.6, 0.25, 0, 0);

    private static readonly Curve RunningProgress =
        Curve.Progress(0, 0, 0.1, 0.6, 1.4, 2.2, 2.8, 3.3, 3.8, 4.3, 4.8, 5.3, 5.7, 5.9, 5.6, 4.6, 2.8, 1.2, 0.2, 0);

    private static readonly Curve CrawlingProgress = Curve.Progress(0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 4, 3, 2, 1, 0, 0, 0);

    public static Gait Level { get; } = new(
        Curve.Through(-2, -5, -8, -11, -14, -18, -24, -31, -43, -55, -59, -53, -39, -20, 1, 18, 22, 16, 10, 3),
        LevelProgress,
        LevelProgress,
        Curve.Within(0, 0, 0, 0, 0.003, 0.01, 0.02, 0.04, 0.085, 0.15, 0.17, 0.135, 0.08, 0.04, 0.035, 0.05, 0.035, 0.008, 0, 0),
        ToeOffPhase: 0.43,
        ContactPhase: 0.81,
        ImpactMps2: 12);

    public static Gait Ascent { get; } = new(
        Curve.Through(-21, -19, -17, -15, -14, -13, -14, -16, -22, -33, -45, -52, -52, -45, -35, -25, -22, -24, -24, -23),
        Curve.Progress(0, 0, 0, 0, 0, 0.05, 0.2, 0.45, 0.5, 0.6, 1, 1.6, 2.2, 2.4, 1.7, 0.5, 0.05, 0, 0, 0),
        Curve.Progress(0, 0, 0, 0, 0, 0, 0.1, 0.3, 0.65, 1, 1.25, 1.3, 1.1, 0.75, 0.35, 0.05, 0, 0, 0, 0),
        Curve.Within(0, 0, 0, 0, 0, 0.005, 0.02, 0.045, 0.07, 0.085, 0.09, 0.09, 0.085, 0.075, 0.065, 0.045, 0.015, 0.005, 0, 0),
        ToeOffPhase: 0.42,
        ContactPhase: 0.78,
        ImpactMps2: 6);

    public static Gait Descent { get; } = new(
        Curve.Through(-20, -23, -26, -29, -34, -41, -50, -60, -66, -64, -54, -38, -21, -5, 4, 5, 1, -5, -12, -17),
        Curve.Progress(0, 0, 0.02, 0.05, 0.1, 0.15, 0.25, 0.45, 1, 1.9, 2.6, 2.9, 2.8, 1.9, 0.7, 0.1, 0, 0, 0, 0),
        Curve.Progress(0, 0, 0, 0, 0, 0, 0, 0.2, 0.5, 0.8, 1, 1.05, 1, 0.9, 0.85, 0.7, 0.3, 0, 0, 0),
        Curve.Within(
            0, 0, 0, 0.005, 0.015, 0.03, 0.05, 0.08, 0.115, 0.135, 0.13, 0.11, 0.09, 0.08, 0.075, 0.07, 0.055, 0.025, 0, 0),
        ToeOffPhase: 0.38,
        ContactPhase: 0.8,
        ImpactMps2: 9);

    public static Gait Running { get; } = new(
        Curve.Through(-14, -24, -32, -39, -46, -54, -65, -77, -88, -95, -96, -89, -74, -53, -28, -4, 12, 14, 6, -4),
        RunningProgress,
        RunningProgress,
        Curve.Within(
            0, 0, 0.01, 0.04, 0.09, 0.16, 0.23, 0.3, 0.35, 0.37, 0.35, 0.3, 0.22, 0.14, 0.09, 0.07, 0.06, 0.035, 0.005, 0),
        ToeOffPhase: 0.25,
        ContactPhase: 0.87,
        ImpactMps2: 25);

    public static Gait Crawling { get; } = new(
        Curve.Through(-92, -92, -92, -92, -92, -92, -92, -92, -91, -90, -88, -87, -87, -88, -90, -93, -95, -94, -93, -92),
        CrawlingProgress,
        CrawlingProgress,
        Curve.Within(0, 0, 0, 0, 0, 0, 0, 0, 0, 0.005, 0.015, 0.025, 0.03, 0.03, 0.025, 0.015, 0.005, 0, 0, 0),
        ToeOffPhase: 0.45,
        ContactPhase: 0.85,
        ImpactMps2: 4);
}
