namespace Aed.Simulation;

/// <summary>
/// A person, and how the device is strapped to them. The defaults wear it upright on the front of the right shin.
/// </summary>
internal sealed record Wearer
{
    public const double TypicalStatureM = 1.76;

    public double StatureM { get; init; } = TypicalStatureM;

    /// <summary>On the level, counting both feet.</summary>
    public double StepsPerMinute { get; init; } = 108;

    public bool IsLeftLeg { get; init; }

    /// <summary>From the ankle to the device, along the shank.</summary>
    public double SensorAboveAnkleM { get; init; } = 0.25;

    /// <summary>Where the device sits around the calf, anticlockwise from the front seen from above.</summary>
    public double StrapAngleDeg { get; init; }

    /// <summary>How far the device is turned on its own face; 180 is upside down.</summary>
    public double StrapTiltDeg { get; init; }

    /// <summary>Scales the shank's swing.</summary>
    public double SwingScale { get; init; } = 1;

    /// <summary>Scales foot clearance.</summary>
    public double LiftScale { get; init; } = 1;

    /// <summary>Scales the shank's twist and sideways lean.</summary>
    public double TwistScale { get; init; } = 1;

    /// <summary>Scales the jolt of a heel strike: shoes, floor and strap tightness.</summary>
    public double ImpactScale { get; init; } = 1;

    /// <summary>A habitual forward (negative) or backward lean of the shank in gait.</summary>
    public double LeanDeg { get; init; }

    /// <summary>In step-to stair gait, the instrumented leg moves first.</summary>
    public bool LeadsWithDevice { get; init; } = true;

    public static Wearer FromSeed(int seed)
    {
        var random = new SeededRandom(seed, RandomPurpose.Wearer);
        double statureM = random.Between(1.55, 1.95);
        return new Wearer
        {
            StatureM = statureM,
            StepsPerMinute = random.Between(94, 120),
            IsLeftLeg = random.Chance(0.5),
            SensorAboveAnkleM = statureM * random.Between(0.1, 0.19),
            StrapAngleDeg = random.Between(0, 360),
            StrapTiltDeg = random.Between(-35, 35) + (random.Chance(0.25) ? 180 : 0),
            SwingScale = random.Between(0.88, 1.1),
            LiftScale = random.Between(0.8, 1.15),
            TwistScale = random.Between(0.5, 1.4),
            ImpactScale = random.Between(0.6, 1.5),
            LeanDeg = random.Between(-3, 3),
            LeadsWithDevice = random.Chance(0.5),
        };
    }
}
