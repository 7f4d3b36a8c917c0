using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Estimation.Tests;

/// <summary>A seeded walk about the tower, during which up to three faults start within half a minute of each other.</summary>
internal sealed class TroubledWalk
{
    private readonly int _seed;
    private readonly Random _random;
    private readonly List<string> _story = [];
    private readonly List<(double AtS, Fault Fault)> _faults = [];
    private readonly Route _route = Walks.Start;

    public TroubledWalk(int seed)
    {
        _seed = seed;
        _random = new Random(seed);
        for (int leg = 0; leg < 3; leg++)
        {
            _route = DrawLeg(_route).Walk(Between(3, 25)).Stand(_random.Next(3) == 0 ? Between(1, 15) : 0.1);
        }

        _route = _route.Walk(40).Stand(30).Finish();
        double firstS = Between(12, 70);
        for (int count = _random.Next(1, 4); count > 0; count--)
        {
            DrawFault(firstS + Between(0, 30));
        }
    }

    public Trial Run(Action<Trial>? eachSample = null) =>
        new Trial(Trial.Tower) { Interruptions = [.. _faults] }.Run(_route, Trial.Settings(_seed), eachSample);

    public override string ToString() => $"seed {_seed}: {string.Join(", ", _story)}; " + string.Join(", ", _faults.Select(
        start => $"{start.Fault.Kind} {start.Fault.Size:F0} from {start.AtS:F1} to {start.AtS + start.Fault.DurationS:F1} s"));

    private double Between(double least, double most) => double.Lerp(least, most, _random.NextDouble());

    private Route DrawLeg(Route route)
    {
        double riseM = _random.Next(2) == 0 ? Trial.StoreyM : -Trial.StoreyM;
        var (name, longer) = _random.Next(6) switch
        {
            0 => ("elevator", route.Elevator(riseM > 0 ? _random.Next(1, 4) * riseM : riseM)),
            1 => ("escalator", route.Escalator(riseM)),
            2 => ("level", route.Walk(15)),
            _ => ("stairs", route.Storey(riseM)),
        };
        _story.Add($"{name} {(riseM > 0 ? "up" : "down")}");
        return longer;
    }

    private void DrawFault(double atS)
    {
        double lastsS = Between(1, 60), stallS = Between(0.3, 4), pressurePa = Between(25, 60) * ((2 * _random.Next(2)) - 1);
        Fault[] faults = _random.Next(7) switch
        {
            0 => [Fault.DeadImu(lastsS)],
            1 => [Fault.DeadBarometer(lastsS)],
            2 => [Fault.StuckBarometer(lastsS)],
            3 => [Fault.DeadImu(stallS), Fault.DeadBarometer(stallS)],
            4 => [Fault.Door(pressurePa)],
            _ => [Fault.Fan(pressurePa, 5 + lastsS)],
        };
        _faults.AddRange(faults.Select(fault => (atS, fault)));
    }
}
