using Aed.Recordings;

namespace Aed.Carried.Sensing;

/// <summary>Cuts a stream of samples into moments.</summary>
internal sealed class Sensors(Action<Moment> onMoment)
{
    /// <summary>A longer silence is skipped in one go, so that a jump in the clock costs no time.</summary>
    private const double LongestBridgedGapS = 5;

    private readonly MotionSensor _motion = new();
    private readonly AirSensor _air = new();
    private double? _firstTimeS;
    private double _momentEndS = Moment.DurationS, _skippedS;

    public int Steps => _motion.Steps;

    public void Add(in Sample sample)
    {
        if (!double.IsFinite(sample.TimeS))
        {
            return;
        }

        double firstTimeS = _firstTimeS ??= sample.TimeS;
        double elapsedS = sample.TimeS - firstTimeS;
        if (elapsedS - _momentEndS > LongestBridgedGapS)
        {
            EndMoment(firstTimeS + _momentEndS);
            _skippedS = elapsedS - _momentEndS;
            _momentEndS = elapsedS + Moment.DurationS;
        }

        for (int left = (int)Math.Ceiling((elapsedS - _momentEndS) / Moment.DurationS); left > 0; left--)
        {
            EndMoment(firstTimeS + _momentEndS);
            _momentEndS += Moment.DurationS;
        }

        _motion.Add(sample);
        if (sample.PressurePa is { } pressurePa)
        {
            _air.Add(sample.TimeS, pressurePa);
        }
    }

    private void EndMoment(double timeS)
    {
        onMoment(new Moment(_motion.Summarise(timeS), _air.Take(), _air.IsPresent(timeS), _skippedS));
        _skippedS = 0;
    }
}
