using Aed.Carried.Sensing;

namespace Aed.Carried.Lin;

/// <summary>
/// Takes one pressure reading for each step. The paper takes none from someone standing, who is then lost for a whole ride and
/// for as long as they stand afterwards; here the clock steps for them, and for recordings of pressure alone.
/// </summary>
internal sealed class StepSampler
{
    private const double ClockStepS = 0.5, LongestStepS = 1.25;

    private int _steps;
    private double _sinceStepS;
    private Air? _air;

    /// <summary>The latest reading, if a step falls in this moment.</summary>
    public Air? Add(in Moment moment)
    {
        _air = moment.HasBarometer ? moment.Air ?? _air : null;
        _sinceStepS += Moment.DurationS;
        int steps = moment.Motion?.Steps ?? _steps;
        if (steps == _steps && _sinceStepS < (moment.Motion is { IsWalking: true } ? LongestStepS : ClockStepS))
        {
            return null;
        }

        (_steps, _sinceStepS) = (steps, 0);
        return _air;
    }
}
