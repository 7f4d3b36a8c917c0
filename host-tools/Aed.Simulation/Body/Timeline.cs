namespace Aed.Simulation.Body;

/// <summary>Plays moves one after another, fading the shank's tilt from each into the next. Time only goes forward.</summary>
internal sealed class Timeline
{
    private const double FadeS = 0.25;

    private readonly IEnumerator<Move> _upcoming;
    private Move _current;
    private Move? _previous;
    private double _startS;
    private int _steps;
    private int _strides;
    private TrueStride _lastStride;

    /// <param name="moves">At least one.</param>
    public Timeline(IEnumerable<Move> moves)
    {
        _upcoming = moves.GetEnumerator();
        _upcoming.MoveNext();
        _current = _upcoming.Current;
    }

    /// <summary>The last move is over; its final pose is held.</summary>
    public bool HasEnded { get; private set; }

    public Pose AdvanceTo(double timeS)
    {
        while (!HasEnded && timeS >= _startS + _current.DurationS)
        {
            StartNextMove();
        }

        double intoMoveS = timeS - _startS;
        var pose = _current.PoseAt(intoMoveS);
        double fadeS = Math.Min(FadeS, _current.DurationS);
        if (_previous is null || intoMoveS >= fadeS)
        {
            return pose;
        }

        var fading = _previous.PoseAt(_previous.DurationS + intoMoveS).Tilt;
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
        Motion = _current.Motion,
        Steps = _steps + _current.StepsAt(timeS - _startS),
        Strides = _strides,
        LastStride = _lastStride,
        IsInStance = _current.IsInStanceAt(timeS - _startS),
        Mark = mark,
    };

    private void StartNextMove()
    {
        if (!_upcoming.MoveNext())
        {
            HasEnded = true;
            return;
        }

        if (_current is StrideMove stride)
        {
            _steps += stride.StepsAt(stride.DurationS);
            _strides++;
            _lastStride = stride.Stride;
        }

        _startS += _current.DurationS;
        _previous = _current;
        _current = _upcoming.Current;
    }
}
