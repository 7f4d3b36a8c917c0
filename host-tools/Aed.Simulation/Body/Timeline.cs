namespace Aed.Simulation.Body;

/// <summary>Plays moves one after another, fading the shank's tilt from each into the next. Time only goes forward.</summary>
internal sealed class Timeline
{
    private const double FadeS = 0.25;

    private readonly IEnumerator<Move> upcoming;
    private Move current;
    private Move? previous;
    private double startS;
    private int steps;
    private int strides;
    private TrueStride lastStride;

    /// <param name="moves">At least one.</param>
    public Timeline(IEnumerable<Move> moves)
    {
        upcoming = moves.GetEnumerator();
        upcoming.MoveNext();
        current = upcoming.Current;
    }

    /// <summary>The last move is over; its final pose is held.</summary>
    public bool HasEnded { get; private set; }

    public Pose AdvanceTo(double timeS)
    {
        while (!HasEnded && timeS >= startS + current.DurationS)
        {
            StartNextMove();
        }

        double intoMoveS = timeS - startS;
        var pose = current.PoseAt(intoMoveS);
        double fadeS = Math.Min(FadeS, current.DurationS);
        if (previous is null || intoMoveS >= fadeS)
        {
            return pose;
        }

        var fading = previous.PoseAt(previous.DurationS + intoMoveS).Tilt;
        return pose with { Tilt = fading.Towards(pose.Tilt, Curve.Ease(intoMoveS / fadeS)) };
    }

    /// <summary>The truth at the time last advanced to.</summary>
    public Truth Describe(double timeS, in Pose pose, double sensorHeightM, string mark) => new()
    {
        HeightM = pose.HeightM,
        SensorHeightM = sensorHeightM,
        XM = pose.XM,
        YM = pose.YM,
        HeadingRad = pose.HeadingRad,
        Motion = current.Motion,
        Steps = steps + current.StepsAt(timeS - startS),
        Strides = strides,
        LastStride = lastStride,
        IsInStance = current.IsInStanceAt(timeS - startS),
        Mark = mark,
    };

    private void StartNextMove()
    {
        if (!upcoming.MoveNext())
        {
            HasEnded = true;
            return;
        }

        if (current is StrideMove stride)
        {
            steps += stride.StepsAt(stride.DurationS);
            strides++;
            lastStride = stride.Stride;
        }

        startS += current.DurationS;
        previous = current;
        current = upcoming.Current;
    }
}
