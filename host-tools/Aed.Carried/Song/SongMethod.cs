using Aed.Carried.Fusion;
using Aed.Carried.Sensing;
using Aed.Firmware.Estimation;

namespace Aed.Carried.Song;

[Flags]
internal enum SongModules
{
    Elevator = 1,

    /// <summary>Stairs, by counting their landings.</summary>
    Stairway = 2,
    Escalator = 4,

    /// <summary>Stairs, measured like an escalator: for a building whose landings are not known.</summary>
    Flights = 8,
}

/// <summary>
/// Song's system, which never reads the barometer: the activity manager hands each journey to the module for its kind.
/// </summary>
internal sealed class SongMethod(Storeys? storeys, SongModules modules) : ICarriedMethod
{
    private const double CarryVarianceM2 = 0.15 * 0.15;

    // One sigma of a ride, as a share of its rise.
    private const double ElevatorError = 0.05, ClimbError = 0.15;

    private readonly ActivityManager _manager = new();
    private readonly UnseenClimb _unseen = new();
    private Activity? _journey;
    private double _managerAtRestM, _riddenM, _varianceM2;

    public StairwayModule Stairway { get; } = new(storeys);

    /// <summary>
    /// Every module. A count of landings says nothing without the number in a storey, which the site must give.
    /// </summary>
    public static SongMethod Whole(Storeys? storeys)
    {
        bool hasLandings = storeys is not null && storeys.Floors.Any(floor => floor.Landings is not null);
        SongModules stairs = hasLandings ? SongModules.Stairway : SongModules.Flights;
        return new(storeys, SongModules.Elevator | SongModules.Escalator | stairs);
    }

    public Verdict Add(in Moment moment)
    {
        Moment inertial = moment with { Air = null, HasBarometer = false };
        _manager.Add(inertial);
        _unseen.Add(inertial);
        _varianceM2 += Math.Pow(ActivityManager.GapSigmaM(moment.SkippedS), 2);
        ref readonly Hypothesis best = ref _manager.Best;
        double climbM = best.HeightM - _managerAtRestM;
        bool hasClimbed = Math.Abs(climbM) > ActivityManager.LeastClimbM;
        Activity? travel = hasClimbed ? _manager.Travel : null;
        _journey = travel ?? _journey;
        if ((modules & SongModules.Stairway) != 0 && moment.Motion is { } motion)
        {
            Stairway.Add(motion, motion.SpeedMps - best.SpeedErrorMps, travel.IsStairs(), _riddenM + Stairway.RiseM);
        }

        Elevation ride = hasClimbed ? Measure(climbM, best.RideRiseM) : default;
        double varianceM2 = _varianceM2 + ride.VarianceM2 + Stairway.VarianceM2 + _unseen.VarianceM2 + CarryVarianceM2;
        var verdict = new Verdict(_riddenM + ride.HeightM + Stairway.RiseM, Math.Sqrt(varianceM2 + _manager.DoubtM2), travel);
        if (best.Regime.IsLevel() && best.AgeS >= ElevatorModule.SettledS)
        {
            _riddenM += ride.HeightM;
            _varianceM2 += ride.VarianceM2;
            _managerAtRestM = best.HeightM;
        }

        return verdict;
    }

    /// <summary>What the present journey adds. One whose module is off adds no height, only doubt.</summary>
    private Elevation Measure(double climbM, double? elevatorRiseM)
    {
        SongModules module = _journey.IsElevator() ? SongModules.Elevator
            : _journey.IsStairs() ? SongModules.Stairway | SongModules.Flights
            : SongModules.Escalator;
        return (modules & module) switch
        {
            SongModules.Elevator => new Elevation(elevatorRiseM ?? climbM, Math.Pow(ElevatorError * climbM, 2)),
            SongModules.Escalator or SongModules.Flights => new Elevation(climbM, Math.Pow(ClimbError * climbM, 2)),
            SongModules.Stairway => default,
            _ => new Elevation(0, climbM * climbM),
        };
    }
}
