namespace Aed.Carried.Lin;

/// <summary>The wearer has entered stairs or an elevator, or with <see cref="StepAction.Normal"/> has left them.</summary>
/// <param name="IsSudden">The pressure changed by more than stairs could explain: an elevator.</param>
internal readonly record struct TransitionSignal(StepAction Action, bool IsSudden);

/// <summary>
/// Lin's floor decision algorithm. A new step action is believed once it has held for several steps, and pressure is compared
/// only across a transition, so that drift on a floor never becomes height.
/// </summary>
internal sealed class FloorDecision(RelativePressureMap map, double firstPa)
{
    private const int WaitSteps = 3;
    private const double ElevatorPa = 35;

    /// <summary>Slow, because the model notices a climb only a few steps into it.</summary>
    private const double FloorSmoothing = 0.08;

    private double _floorPa = firstPa, _pivotPa;

    // The queue of steps that disagree with the present action. Only their mean pressure is needed.
    private StepAction _queuedAction;
    private int _queuedSteps;
    private double _queuedSumPa;

    public StepAction Action { get; private set; }

    /// <summary>The floor's height, or in a transition the barometer's since the floor was left.</summary>
    public double HeightM { get; private set; }

    public TransitionSignal? Add(StepAction action, double pressurePa)
    {
        if (action != _queuedAction || action == Action)
        {
            (_queuedAction, _queuedSteps, _queuedSumPa) = (action, 0, 0);
        }

        TransitionSignal? signal = null;
        if (action != Action)
        {
            _queuedSumPa += pressurePa;
            signal = ++_queuedSteps > WaitSteps ? ChangeAction(_queuedSumPa / _queuedSteps) : null;
        }
        else if (action == StepAction.Normal)
        {
            _floorPa += FloorSmoothing * (pressurePa - _floorPa);
        }

        HeightM = map.HeightM(_pivotPa + (Action == StepAction.Normal ? 0 : pressurePa - _floorPa));
        return signal;
    }

    private TransitionSignal ChangeAction(double queuedPa)
    {
        double changePa = queuedPa - _floorPa;
        Action = _queuedAction;
        if (Action == StepAction.Normal)
        {
            _pivotPa = map.Arrive(_pivotPa, changePa);
            _floorPa = queuedPa;
        }

        return new TransitionSignal(Action, IsSudden: Action != StepAction.Normal && Math.Abs(changePa) >= ElevatorPa);
    }
}
