using Aed.Recordings;

namespace Aed.Simulation.Experiments;

/// <summary>One method's errors on one run of a route.</summary>
internal sealed class Trial(HeightMethod method)
{
    /// <summary>A stride's height is the mean over this long after the foot is flat, before the heel lifts far.</summary>
    private const double ReadingS = 0.3;

    private readonly List<double> _stepErrorsM = [];
    private readonly List<double> _cumulativeErrors = [];
    private string _mark = "";
    private int _strides;
    private double? _readingEndsS;
    private double _errorSumM;
    private int _errorCount;
    private double _errorAtLastStanceM;
    private double _errorAtBottomM;
    private double _climbedM;

    /// <summary>The size of the error in the rise of each stair stride.</summary>
    public IReadOnlyList<double> StepErrorsM => _stepErrorsM;

    /// <summary>For each marked climb, the error gained over it, as a share of the height walked up and down.</summary>
    public IReadOnlyList<double> CumulativeErrors => _cumulativeErrors;

    /// <summary>The size of the error at the last sample.</summary>
    public double EndErrorM { get; private set; }

    public void Add(in Sample sample, in Truth truth)
    {
        double errorM = method(sample) - truth.HeightM;
        EndErrorM = Math.Abs(errorM);
        if (truth.Strides != _strides)
        {
            _strides = truth.Strides;
            _readingEndsS = sample.TimeS + ReadingS;
            _climbedM += Math.Abs(truth.LastStride.RiseM);
        }

        if (_readingEndsS is not null)
        {
            _errorSumM += errorM;
            _errorCount++;
            if (sample.TimeS >= _readingEndsS)
            {
                CloseReading(isStair: truth.LastStride.RiseM != 0);
            }
        }
        else if (truth.Motion == Motion.Standing)
        {
            _errorAtLastStanceM = errorM;
        }

        if (truth.Mark != _mark)
        {
            PassMark(truth.Mark, errorM);
        }
    }

    private void CloseReading(bool isStair)
    {
        double errorM = _errorSumM / _errorCount;
        if (isStair)
        {
            _stepErrorsM.Add(Math.Abs(errorM - _errorAtLastStanceM));
        }

        _errorAtLastStanceM = errorM;
        (_readingEndsS, _errorSumM, _errorCount) = (null, 0, 0);
    }

    private void PassMark(string name, double errorM)
    {
        _mark = name;
        if (name == Scenarios.BottomMark)
        {
            _errorAtBottomM = errorM;
            _climbedM = 0;
        }
        else if (name == Scenarios.TopMark)
        {
            _cumulativeErrors.Add(Math.Abs(errorM - _errorAtBottomM) / _climbedM);
        }
    }
}
