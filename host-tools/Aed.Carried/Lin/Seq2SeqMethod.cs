using Aed.Carried.Sensing;
using Aed.Firmware.Estimation;

namespace Aed.Carried.Lin;

/// <summary>Lin's floor detection: the step-action model, then the floor decision algorithm.</summary>
internal sealed class Seq2SeqMethod(Storeys? storeys) : ICarriedMethod
{
    private const double CarryVarianceM2 = 0.25 * 0.25;

    /// <summary>What each transition adds to the error, until a site's floor takes it out.</summary>
    private const double TransitionVarianceM2 = 0.5 * 0.5;

    private const double SpeedS = 2;

    private readonly StepSampler _sampler = new();
    private readonly SlidingWindow _pressuresPa = new(StepActionModel.WindowSteps);
    private readonly SlidingWindow _airHeightsM = new((int)(SpeedS / Moment.DurationS) + 1);
    private readonly StepActionModel _model = new(StepActionWeights.Shipped);
    private readonly UnseenClimb _unseen = new();
    private FloorDecision? _decision;
    private Activity? _travel;
    private double _varianceM2;

    public Verdict Add(in Moment moment)
    {
        _unseen.Add(moment with { Motion = null });
        _airHeightsM.Add(moment.Air?.HeightM ?? _airHeightsM.Values[^1]);
        if (_sampler.Add(moment) is { } air)
        {
            _decision ??= new(new RelativePressureMap(storeys, AirSensor.PascalsPerM(air.PressurePa)), air.PressurePa);
            _pressuresPa.Add(air.PressurePa);
            if (_decision.Add(_model.Predict(_pressuresPa.Values), air.PressurePa) is { } signal)
            {
                Follow(signal, _decision.HeightM, moment.Motion);
            }
        }

        return new Verdict(_decision?.HeightM ?? 0, Math.Sqrt(_varianceM2 + CarryVarianceM2 + _unseen.VarianceM2), _travel);
    }

    private void Follow(TransitionSignal signal, double heightM, Motion? motion)
    {
        if (signal.Action == StepAction.Normal)
        {
            bool isOnFloor = storeys is not null && Math.Abs(storeys.Nearest(heightM).HeightM - heightM) < 0.01;
            (_travel, _varianceM2) = (null, isOnFloor ? 0 : _varianceM2);
            return;
        }

        bool isUp = signal.Action == StepAction.GoingUp;
        double speedMps = Math.Max(Math.Abs(_airHeightsM.Values[^1] - _airHeightsM.Values[0]) / SpeedS, double.Epsilon);
        _travel = signal.IsSudden
            ? isUp ? Activity.ElevatorUp : Activity.ElevatorDown
            : Travel.At(isUp ? speedMps : -speedMps, motion);
        _varianceM2 += TransitionVarianceM2;
    }
}
