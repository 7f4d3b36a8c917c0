using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>The last few steps. A scan is seconds old when it arrives, and they say how far the walker has come since.</summary>
internal sealed class RecentSteps
{
    private const int Kept = 20;

    private readonly List<Step> _steps = [];

    public double? CompassRad => _steps.Count > 0 ? _steps[^1].CompassRad : null;

    public void Add(Step step)
    {
        _steps.Add(step);
        if (_steps.Count > Kept)
        {
            _steps.RemoveAt(0);
        }
    }

    /// <summary>
    /// The point that a fix describes, as the walker sees it now (x ahead, y to the left), and how far they have turned since.
    /// </summary>
    public (PlanPoint Offset, double TurnedRad) Retrace(Fix fix)
    {
        PlanPoint offset = default;
        double turnedRad = 0;
        for (int index = _steps.Count - 1; index >= 0 && _steps[index].TimeS > fix.TimeS - fix.AgeS; index--)
        {
            offset -= PlanPoint.Along(-turnedRad, _steps[index].LengthM);
            turnedRad += _steps[index].TurnRad;
        }

        return (offset + PlanPoint.Along(-turnedRad, fix.LeadM), turnedRad);
    }
}
