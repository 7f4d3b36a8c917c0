namespace Aed.Tracking.Motion;

/// <summary>Cuts vertical acceleration into steps and measures each.</summary>
internal sealed class Pedometer(Gait gait)
{
    /// <summary>Zhang's 10 Hz lets heel strikes through, which cross zero several times a step.</summary>
    private const double CutoffHz = 3;
    private const double LongestStepS = 1.2;

    private readonly LowPassFilter _filter = new(CutoffHz);
    private readonly Queue<(double DtS, double VerticalMps2)> _samples = new();
    private readonly IStepDetector _detector = gait.Detection switch
    {
        StepDetection.ZeroCrossing => new ZeroCrossingDetector(),
        StepDetection.PanTompkins => new PanTompkinsDetector(),
        _ => new TwoThresholdDetector(),
    };

    private double _timeS;
    private double _heldS;

    /// <summary>Takes acceleration without gravity, and returns the length of the step that it completes, if any.</summary>
    public double? Add(double dtS, double verticalMps2)
    {
        _timeS += dtS;
        double smoothMps2 = _filter.Add(dtS, verticalMps2);
        _samples.Enqueue((dtS, smoothMps2));
        _heldS += dtS;
        while (_heldS > LongestStepS && _samples.Count > 1)
        {
            _heldS -= _samples.Dequeue().DtS;
        }

        if (!_detector.Add(_timeS, smoothMps2))
        {
            return null;
        }

        double lengthM = gait.LengthM(StepShape.Of(_samples));
        _samples.Clear();
        _heldS = 0;
        return lengthM;
    }
}
