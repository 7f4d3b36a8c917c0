using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>
/// How much news a fix holds. A radio map is wrong in the same way for metres around, so a fix made near earlier ones
/// mostly repeats them, and someone who stands still must not grow ever more certain.
/// </summary>
internal sealed class FixNovelty
{
    private const double AlikeM = 6;
    private const double AlikeS = 60;
    private const int Remembered = 100;

    private readonly Queue<(FixSource Source, double TimeS, double SigmaM, PlanPoint At)> _earlier = new();
    private PlanPoint _reckoned;
    private double _headingRad;

    public void Add(Step step)
    {
        _headingRad += step.TurnRad;
        _reckoned += PlanPoint.Along(_headingRad, step.LengthM);
    }

    /// <summary>Returns 1 for a fix in a new place, and less for each like it before.</summary>
    public double Add(Fix fix)
    {
        double repeats = 0;
        foreach (var earlier in _earlier.Where(earlier => earlier.Source == fix.Source))
        {
            // A poorer fix did not already say what this one says.
            double quality = Math.Min(1, Math.Pow(fix.SigmaM / earlier.SigmaM, 2));
            repeats += quality * Math.Exp(-earlier.At.DistanceM(_reckoned) / AlikeM - (fix.TimeS - earlier.TimeS) / AlikeS);
        }

        _earlier.Enqueue((fix.Source, fix.TimeS, fix.SigmaM, _reckoned));
        if (_earlier.Count > Remembered)
        {
            _earlier.Dequeue();
        }

        return 1 / (1 + repeats);
    }

    public void Clear() => _earlier.Clear();
}
