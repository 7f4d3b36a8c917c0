namespace Aed.Carried.Sensing;

/// <summary>
/// Counts steps in any carry position: one for each cycle of the acceleration's magnitude, filtered about the current cadence.
/// Cycles count only once several have come in a row, so handling the phone adds nothing.
/// </summary>
internal sealed class StepDetector(double rateHz)
{
    private const double LeastPeakMps2 = 0.3;

    /// <summary>The filter rings on after the last step. Those echoes fall below this share of the steps before them.</summary>
    private const double LeastShareOfRecentPeaks = 0.35;

    private const double LongestStepS = 1.3;
    private const int StepsToConfirm = 4;
    private const double CadenceSmoothingS = 0.5, PeakMemoryS = 2;

    private readonly BandPass _gaitBand = new(rateHz, CadenceTracker.UsualHz, quality: 0.5);
    private readonly BandPass _stepBand = new(rateHz, CadenceTracker.UsualHz, quality: 1.5);
    private readonly CadenceTracker _cadence = new(rateHz);
    private double _cadenceHz = CadenceTracker.UsualHz;
    private double _peakMps2, _recentPeakMps2;
    private double _sinceCycleS;
    private int _cyclesInRow;

    public int Steps { get; private set; }

    public bool IsWalking => _cyclesInRow >= StepsToConfirm;

    /// <summary>Time since the last counted step, or since the start.</summary>
    public double StandingS { get; private set; }

    /// <summary>Takes the acceleration's magnitude less gravity, at the fixed rate.</summary>
    public void Add(double accelerationMps2)
    {
        double dtS = 1 / rateHz;
        _sinceCycleS += dtS;
        StandingS += dtS;
        _recentPeakMps2 *= 1 - dtS / PeakMemoryS;
        if (_sinceCycleS > LongestStepS)
        {
            _cyclesInRow = 0;
        }

        double gaitMps2 = _gaitBand.Add(accelerationMps2);
        _cadenceHz += (_cadence.Add(gaitMps2) - _cadenceHz) * dtS / CadenceSmoothingS;
        _stepBand.Tune(_cadenceHz);
        double stepMps2 = _stepBand.Add(gaitMps2);
        if (stepMps2 > 0)
        {
            _peakMps2 = Math.Max(_peakMps2, stepMps2);
            return;
        }

        if (_peakMps2 > Math.Max(LeastPeakMps2, LeastShareOfRecentPeaks * _recentPeakMps2))
        {
            CountCycle();
        }

        _peakMps2 = 0;
    }

    private void CountCycle()
    {
        _recentPeakMps2 = Math.Max(_recentPeakMps2, _peakMps2);
        _sinceCycleS = 0;
        int newSteps = IsWalking ? 1 : ++_cyclesInRow;
        if (IsWalking)
        {
            Steps += newSteps;
            StandingS = 0;
        }
    }
}
