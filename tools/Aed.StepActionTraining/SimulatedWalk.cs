namespace Aed.StepActionTraining;

/// <summary>The pressure at each step of a random walk through a building, read by a random phone.</summary>
internal sealed class SimulatedWalk
{
    private const double PascalsPerM = 11.8, GroundPa = 100_000;
    private const int Journeys = 4;
    private const double RippleS = 2, DriftM = 0.04;

    /// <summary>Per step: the phone goes to the ear or a pocket, or a door changes the room's pressure.</summary>
    private const double ShiftChance = 0.015, MostShiftM = 0.7;

    private readonly Random _random;
    private readonly List<LabelledStep> _steps = [];
    private readonly double _stepS, _lagS, _readingS, _rippleSigmaM, _noiseSigmaM;
    private double _heightM, _laggedM, _rippleM, _driftM, _shiftM, _readingM, _sinceReadingS;

    private SimulatedWalk(Random random)
    {
        _random = random;
        _stepS = Between(0.45, 0.75);
        _lagS = Between(0.1, 1.2);
        _readingS = random.Next(3) == 0 ? 1.1 : 0.1;
        _rippleSigmaM = Between(0.03, 0.18);
        _noiseSigmaM = Between(0.01, 0.08);
    }

    public static List<LabelledStep> Draw(Random random)
    {
        var walk = new SimulatedWalk(random);
        for (int journey = 0; journey < Journeys; journey++)
        {
            walk.Go(random.Next(20, 70), 0);
            walk.ChangeFloor(random.Next(2) == 0 ? 1 : -1);
        }

        walk.Go(20, 0);
        return walk._steps;
    }

    private void ChangeFloor(int direction)
    {
        switch (_random.Next(6))
        {
            case 0:
                Go(_random.Next(8, 30), direction * Between(0.4, 1.6) * _stepS);
                break;
            case 1:
                Go(_random.Next(25, 45), direction * Between(0.22, 0.33) * _stepS);
                break;
            default:
                // One walker in six takes two stairs at a time.
                double riserM = Between(0.15, 0.19) * (_random.Next(6) == 0 ? 2 : 1);
                for (int flights = _random.Next(1, 5); flights > 0; flights--)
                {
                    Go(_random.Next(7, 18), direction * riserM);
                    Go(_random.Next(2, 6), 0);
                }

                break;
        }
    }

    private void Go(int steps, double risePerStepM)
    {
        for (int step = 0; step < steps; step++)
        {
            _heightM += risePerStepM;
            _shiftM = _random.NextDouble() < ShiftChance ? Between(-MostShiftM, MostShiftM) : _shiftM;
            _laggedM += (_heightM + _shiftM - _laggedM) * (1 - Math.Exp(-_stepS / _lagS));
            double kept = Math.Exp(-_stepS / RippleS);
            _rippleM = kept * _rippleM + _rippleSigmaM * Math.Sqrt(1 - kept * kept) * Gaussian();
            _driftM += DriftM * Math.Sqrt(_stepS) * Gaussian();
            _sinceReadingS += _stepS;
            if (_sinceReadingS >= _readingS)
            {
                _sinceReadingS %= _readingS;
                _readingM = _laggedM + _rippleM + _driftM + _noiseSigmaM * Gaussian();
            }

            _steps.Add(new LabelledStep(GroundPa - PascalsPerM * _readingM, LabelledWalk.ActionOf(risePerStepM)));
        }
    }

    private double Between(double least, double most) => least + (most - least) * _random.NextDouble();

    private double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());
}
