using Aed.Recordings;

namespace Aed.Simulation.Experiments;

/// <summary>One method's errors on one run of a route.</summary>
internal sealed class Trial(HeightMethod method)
{
    /// <summary>A stride's height is the mean over this long after the foot is flat, before the heel lifts far.</summary>
    private const double ReadingS = 0.3;

    private readonly List<double> stepErrorsM = [];
    private readonly List<double> cumulativeErrors = [];
    private string mark = "";
    private int strides;
    private double? readingEndsS;
    private double errorSumM;
    private int errorCount;
    private double errorAtLastStanceM;
    private double errorAtBottomM;
    private double climbedM;

    /// <summary>The size of the error in the rise of each stair stride.</summary>
    public IReadOnlyList<double> StepErrorsM => stepErrorsM;

    /// <summary>For each marked climb, the error gained over it, as a share of the height walked up and down.</summary>
    public IReadOnlyList<double> CumulativeErrors => cumulativeErrors;

    /// <summary>The size of the error at the last sample.</summary>
    public double EndErrorM { get; private set; }

    public void Add(in Sample sample, in Truth truth)
    {
        double errorM = method(sample) - truth.HeightM;
        EndErrorM = Math.Abs(errorM);
        if (truth.Strides != strides)
        {
            strides = truth.Strides;
            readingEndsS = sample.TimeS + ReadingS;
            climbedM += Math.Abs(truth.LastStride.RiseM);
        }

        if (readingEndsS is not null)
        {
            errorSumM += errorM;
            errorCount++;
            if (sample.TimeS >= readingEndsS)
            {
                CloseReading(isStair: truth.LastStride.RiseM != 0);
            }
        }
        else if (truth.Motion == Motion.Standing)
        {
            errorAtLastStanceM = errorM;
        }

        if (truth.Mark != mark)
        {
            PassMark(truth.Mark, errorM);
        }
    }

    private void CloseReading(bool isStair)
    {
        double errorM = errorSumM / errorCount;
        if (isStair)
        {
            stepErrorsM.Add(Math.Abs(errorM - errorAtLastStanceM));
        }

        errorAtLastStanceM = errorM;
        (readingEndsS, errorSumM, errorCount) = (null, 0, 0);
    }

    private void PassMark(string name, double errorM)
    {
        mark = name;
        if (name == Scenarios.BottomMark)
        {
            errorAtBottomM = errorM;
            climbedM = 0;
        }
        else if (name == Scenarios.TopMark)
        {
            cumulativeErrors.Add(Math.Abs(errorM - errorAtBottomM) / climbedM);
        }
    }
}
