namespace Aed.Firmware.Estimation.Paper;

/// <summary>The paper has no stride classifier, so its methods read the activity from their own rate of climb.</summary>
internal sealed class ClimbActivity
{
    private const float AverageS = 1;
    private const float StillAfterS = 2.4f;
    private const float SlowestStairsMps = 0.12f;
    private const float SlowestElevatorMps = 0.35f;

    private float _smoothM, _lastSmoothM;
    private float _climbMps;
    private float _sinceStrideS;

    public void Reset()
    {
        _smoothM = _lastSmoothM = _climbMps = 0;
        _sinceStrideS = StillAfterS;
    }

    public Activity Add(float dtS, float heightM, bool hasStridden)
    {
        // Averaged twice, as the foot bobs by as much as a stair in every stride.
        float share = dtS / (dtS + AverageS);
        _smoothM += share * (heightM - _smoothM);
        _climbMps += share * ((_smoothM - _lastSmoothM) / dtS - _climbMps);
        _lastSmoothM = _smoothM;
        _sinceStrideS = hasStridden ? 0 : _sinceStrideS + dtS;
        if (_sinceStrideS < StillAfterS)
        {
            return _climbMps > SlowestStairsMps
                ? Activity.StairsUp
                : _climbMps < -SlowestStairsMps ? Activity.StairsDown : Activity.Level;
        }

        return _climbMps > SlowestElevatorMps
            ? Activity.ElevatorUp
            : _climbMps < -SlowestElevatorMps ? Activity.ElevatorDown : Activity.Still;
    }
}
