using Aed.Carried.Sensing;
using Aed.Firmware.Estimation;

namespace Aed.Carried.Fusion;

/// <summary>
/// Tells level ground, stairs, escalators and elevators apart, with or without a barometer. Each starts and ends with a step in
/// vertical speed, and walking separates stairs from rides. It keeps the likeliest account of the walk that ends in each regime
/// (the Viterbi algorithm, with a Kalman filter on every survivor), so a climb that is recognised late still counts in full.
/// </summary>
internal sealed class ActivityManager
{
    /// <summary>An account this much less likely than the best is dropped.</summary>
    private const double HopelessCost = 40;

    /// <summary>How fast, and how far, a wearer may have climbed during a gap in the recording: one sigma.</summary>
    private const double UnseenClimbMps = 0.3, UnseenClimbM = 30;

    private static readonly Regime[] Regimes = Enum.GetValues<Regime>();

    private Hypothesis[] _survivors = new Hypothesis[Regimes.Length], _next = new Hypothesis[Regimes.Length];
    private Regime _best = Regime.Level;

    public ActivityManager()
    {
        Array.Fill(_survivors, new Hypothesis { Cost = double.PositiveInfinity });
        _survivors[(int)Regime.Level].Cost = 0;
    }

    public ref readonly Hypothesis Best => ref _survivors[(int)_best];

    /// <summary>The mean squared difference in height between the best account and its rivals.</summary>
    public double DoubtM2 { get; private set; }

    /// <summary>Null on level ground.</summary>
    public Activity? Travel => _best switch
    {
        Regime.StairsUp => Activity.StairsUp,
        Regime.StairsDown => Activity.StairsDown,
        Regime.EscalatorUp => Activity.EscalatorUp,
        Regime.EscalatorDown => Activity.EscalatorDown,
        Regime.ElevatorRamp or Regime.ElevatorCruise => Best.SpeedMps > 0 ? Activity.ElevatorUp : Activity.ElevatorDown,
        _ => null,
    };

    public void Add(in Moment moment)
    {
        if (moment.SkippedS > 0)
        {
            Skip(moment.SkippedS);
        }

        foreach (Regime regime in Regimes)
        {
            Extend(regime, moment);
        }

        (_survivors, _next) = (_next, _survivors);
        Rank();
    }

    private void Skip(double skippedS)
    {
        Hypothesis resumed = Best;
        resumed.Skip(Math.Pow(Math.Min(UnseenClimbMps * skippedS, UnseenClimbM), 2), skippedS);
        Array.Fill(_survivors, resumed with { Cost = double.PositiveInfinity });
        _survivors[(int)Regime.Level] = resumed;
    }

    /// <summary>Continues whichever account reaches a regime most cheaply.</summary>
    private void Extend(Regime regime, in Moment moment)
    {
        Regime origin = regime;
        double leastCost = double.PositiveInfinity;
        foreach (Regime from in Regimes)
        {
            double cost = _survivors[(int)from].Cost + RegimeCosts.OfChange(from, regime, moment);
            if (cost < leastCost)
            {
                (origin, leastCost) = (from, cost);
            }
        }

        ref Hypothesis next = ref _next[(int)regime];
        if (leastCost > HopelessCost)
        {
            next.Cost = double.PositiveInfinity;
            return;
        }

        next = _survivors[(int)origin];
        next.Enter(regime);
        next.Cost = leastCost;
        next.Advance(moment);
        next.Cost += RegimeCosts.OfStaying(next, moment);
    }

    private void Rank()
    {
        foreach (Regime regime in Regimes)
        {
            if (_survivors[(int)regime].Cost < Best.Cost)
            {
                _best = regime;
            }
        }

        double bestCost = Best.Cost, totalWeight = 0, doubtM2 = 0;
        foreach (ref Hypothesis survivor in _survivors.AsSpan())
        {
            survivor.Cost -= bestCost;
            double weight = Math.Exp(-survivor.Cost), differenceM = survivor.HeightM - Best.HeightM;
            totalWeight += weight;
            doubtM2 += weight * differenceM * differenceM;
        }

        DoubtM2 = doubtM2 / totalWeight;
    }
}
