using Aed.Recordings;

namespace Aed.Simulation;

/// <summary>What the sensors read at one instant, and what was really happening.</summary>
internal readonly record struct SimulatedSample(Sample Sample, Truth Truth);

/// <summary>The wearer's true state. The world's x is east, y is magnetic north, and height is up.</summary>
internal readonly record struct Truth
{
    /// <summary>Of the ground, tread or elevator floor under the instrumented foot.</summary>
    public double HeightM { get; init; }

    /// <summary>Of the device itself, on the same datum: about 0.3 m above the ground when standing.</summary>
    public double SensorHeightM { get; init; }

    public double XM { get; init; }

    public double YM { get; init; }

    /// <summary>Anticlockwise from east, not wrapped.</summary>
    public double HeadingRad { get; init; }

    public Motion Motion { get; init; }

    /// <summary>Both feet.</summary>
    public int Steps { get; init; }

    /// <summary>Rises by one early in each stance of the instrumented foot, when LastStride is new.</summary>
    public int Strides { get; init; }

    public TrueStride LastStride { get; init; }

    /// <summary>The instrumented foot is on the ground.</summary>
    public bool IsInStance { get; init; }

    /// <summary>The name of the last mark that the route passed, or empty.</summary>
    public string Mark { get; init; }
}

internal readonly record struct TrueStride(Motion Motion, float LengthM, float RiseM, float TurnRad);

internal enum Motion
{
    Standing,
    Sitting,
    Lying,
    ChangingPosture,
    Handled,
    OnDesk,
    Walking,
    Shuffling,
    Running,
    Crawling,
    Ramp,
    Ladder,
    StairsUp,
    StairsDown,
    ElevatorUp,
    ElevatorDown,
    EscalatorUp,
    EscalatorDown,
    Carried,
    Falling,
}
