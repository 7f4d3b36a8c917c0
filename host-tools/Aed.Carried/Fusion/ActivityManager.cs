using System.Runtime.CompilerServices;
using Aed.Carried.Sensing;
using Aed.Carried.Song;
using Aed.Firmware.Estimation;

namespace Aed.Carried.Fusion;

/// <summary>
/// Tells level ground, stairs, escalators and elevators apart, with or without a barometer. Each starts and ends with a step in
/// vertical speed, and walking separates stairs from rides. It keeps the likeliest accounts of the walk that end in each regime
/// (the Viterbi algorithm, with a Kalman filter on every survivor), so a climb that is recognised late still counts in full.
/// </summary>
internal sealed class ActivityManager
{
    /// <summary>A smaller climb may be only the hand, and is not shown.</summary>
    public const double LeastClimbM = 0.5;

    /// <summary>An account this much less likely than the best is dropped.</summary>
    private const double HopelessCost = 20;

    /// <summary>A climb this much less likely than the best account is not begun. That halves the work.</summary>
    private const double FarFetchedCost = 12;

    /// <summary>How fast, and how far, a wearer may have climbed during a gap in the recording: one sigma.</summary>
    private const double GapClimbMps = 0.3, MostGapClimbM = 30;

    /// <summary>
    /// A newcomer must be this much cheaper to displace an account, or none would last until the next pressure reading.
    /// </summary>
    private const double NewcomerCost = 0.5;

    private const double UndecidedS = 4, StairsPowerDb = -5, FastestStairsMps = 0.6;
    private const int AccountsPerRegime = 3;

    private static readonly Regime[] Regimes = Enum.GetValues<Regime>();

    private Hypothesis[] _survivors = new Hypothesis[AccountsPerRegime * Regimes.Length];
    private Hypothesis[] _next = new Hypothesis[AccountsPerRegime * Regimes.Length];
    private readonly Candidate[] _candidates = new Candidate[AccountsPerRegime * Regimes.Length];
    private readonly ElevatorModule _elevator = new();
    private int _count = 1, _best;

    public ActivityManager() => _survivors[0] = new Hypothesis();

    public ref readonly Hypothesis Best => ref _survivors[_best];

    /// <summary>The mean squared difference in height between the best account and its rivals.</summary>
    public double DoubtM2 { get; private set; }

    /// <summary>Null on level ground, and while a climb has yet to show its kind.</summary>
    public Activity? Travel { get; private set; }

    public static double GapSigmaM(double skippedS) => Math.Min(GapClimbMps * skippedS, MostGapClimbM);

    public void Add(in Moment moment)
    {
        if (moment.SkippedS > 0)
        {
            (_survivors[0], _count) = (Best, 1);
            _survivors[0].Skip(moment.SkippedS, GapSigmaM(moment.SkippedS));
        }

        if (moment.Motion is { } motion)
        {
            _elevator.Add(motion);
        }

        int count = 0;
        foreach (Regime regime in Regimes)
        {
            if (RegimeCosts.IsObservable(regime, moment))
            {
                count += Extend(regime, moment, _next.AsSpan(count, AccountsPerRegime));
            }
        }

        if (count == 0)
        {
            // The sensor that showed a ride has failed in the middle of it.
            _next[count] = Best;
            _next[count++].Enter(Regime.Level);
        }

        (_survivors, _next, _count) = (_next, _survivors, count);
        Rank();
        Travel = Describe(Best, moment);
    }

    private static Activity? Describe(in Hypothesis account, in Moment moment) => account.Regime switch
    {
        // Without steps, what has just begun may yet prove to be an escalator.
        Regime.StairsUp or Regime.StairsDown when moment.Motion is { IsStepping: false } && account.AgeS < UndecidedS => null,

        // A flight begun from a stand looks like an elevator until its steps are confirmed.
        Regime.ElevatorRamp or Regime.ElevatorCruise
            when moment.Motion?.WalkingPowerDb > StairsPowerDb && Math.Abs(account.SpeedMps) < FastestStairsMps => null,
        Regime.StairsUp => Activity.StairsUp,
        Regime.StairsDown => Activity.StairsDown,
        Regime.EscalatorUp => Activity.EscalatorUp,
        Regime.EscalatorDown => Activity.EscalatorDown,
        Regime.ElevatorRamp or Regime.ElevatorCruise => account.ClimbM > 0 ? Activity.ElevatorUp : Activity.ElevatorDown,
        Regime.UnfeltUp or Regime.UnfeltDown => Carried.Travel.At(account.SpeedMps, moment.Motion),
        _ => null,
    };

    /// <summary>Continues the accounts that reach a regime most cheaply and differ from each other. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Extend(Regime regime, in Moment moment, Span<Hypothesis> extended)
    {
        Span<Candidate> candidates = _candidates.AsSpan(0, ListCandidates(regime, moment.Motion?.StandingS));
        int count = 0;
        foreach (Candidate candidate in candidates)
        {
            ref readonly Hypothesis origin = ref _survivors[candidate.Index];
            if (ResemblesAny(origin, candidates[..count]))
            {
                continue;
            }

            candidates[count] = candidate;
            ref Hypothesis next = ref extended[count++];
            next = origin;
            next.Cost = candidate.Cost;
            next.Enter(regime);
            next.Advance(moment, _elevator);
            if (count == extended.Length)
            {
                break;
            }
        }

        return count;
    }

    /// <summary>Lists the accounts that could go on in a regime, likeliest first. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListCandidates(Regime regime, double? standingS)
    {
        double settingOffCost = RegimeCosts.OfLeavingLevel(regime, standingS);
        int count = 0;
        for (int index = 0; index < _count; index++)
        {
            Regime from = _survivors[index].Regime;
            double cost = _survivors[index].Cost + (from == Regime.Level ? settingOffCost : RegimeCosts.OfChange(from, regime));
            double rank = from == regime ? cost : cost + NewcomerCost;
            if (rank > (from.IsLevel() && !regime.IsLevel() ? FarFetchedCost : HopelessCost))
            {
                continue;
            }

            int place = count++;
            for (; place > 0 && _candidates[place - 1].Rank > rank; place--)
            {
                _candidates[place] = _candidates[place - 1];
            }

            _candidates[place] = new Candidate(index, cost, rank);
        }

        return count;
    }

    private bool ResemblesAny(in Hypothesis account, ReadOnlySpan<Candidate> chosen)
    {
        foreach (Candidate other in chosen)
        {
            if (account.Resembles(_survivors[other.Index]))
            {
                return true;
            }
        }

        return false;
    }

    private void Rank()
    {
        _best = 0;
        for (int i = 1; i < _count; i++)
        {
            _best = _survivors[i].Cost < Best.Cost ? i : _best;
        }

        double bestCost = Best.Cost, totalWeight = 0, doubtM2 = 0;
        foreach (ref Hypothesis survivor in _survivors.AsSpan(0, _count))
        {
            survivor.Cost -= bestCost;
            double weight = Math.Exp(-survivor.Cost), differenceM = survivor.HeightM - Best.HeightM;
            totalWeight += weight;
            doubtM2 += weight * differenceM * differenceM;
        }

        DoubtM2 = doubtM2 / totalWeight;
    }

    /// <param name="Rank">The cost, and a newcomer's handicap.</param>
    private readonly record struct Candidate(int Index, double Cost, double Rank);
}
