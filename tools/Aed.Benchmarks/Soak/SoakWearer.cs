using System.Runtime.InteropServices;
using Aed.Cli.Commands.Demo;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Aed.Sites;
using Aed.Station.State;

namespace Aed.Benchmarks.Soak;

/// <summary>What one boot of a wearable made.</summary>
internal sealed class BootTally
{
    public int Made { get; set; }

    /// <summary>Readings before this one had their chance to reach a gateway. A reboot may wipe the rest.</summary>
    public int Fetchable { get; set; }
}

/// <summary>One wearer: makes things go wrong for them, and holds what their wearable says against the truth.</summary>
internal sealed class SoakWearer
{
    private const int LinkedForS = 15;
    private const int MaxIncidentsListed = 3;

    /// <summary>A new floor is due within two seconds, so the one just left is not wrong for that long.</summary>
    private const double FloorLatencyS = 2;

    private readonly Site _site;
    private readonly Dictionary<int, double> _lastOnLevelS = [];
    private bool _isBehindSteel;
    private bool _hasEnded;
    private bool _wasWrong;
    private int _linkedS;
    private int _madeWhenLinked;

    public SoakWearer(int number, int seed, Site site)
    {
        var cast = DemoCast.For(Profile.Fire);
        var role = cast[number % cast.Count];

        // Each starts by the ground floor's gateway, which anchors them, and they leave one by one.
        var route = new Route(DemoBuilding.Doorway.XM, DemoBuilding.CorridorYM, headingDeg: 90).Stand(20 + number)
            .Forever(role.Lap);
        _site = site;
        int ownSeed = (1000 * seed) + number;
        var simulator = new Simulator(route, new SimulationSettings(ownSeed));
        Wearable = new VirtualWearable(number, simulator);
        Mishaps = new Mishaps(ListMishaps(simulator), new Random(ownSeed));
    }

    public VirtualWearable Wearable { get; }

    public Dictionary<int, BootTally> Boots { get; } = [];

    public Mishaps Mishaps { get; }

    public List<string> WrongFloors { get; } = [];

    public long CertainReadings { get; private set; }

    public long WrongCertainReadings { get; private set; }

    public long WrongCertainViews { get; private set; }

    private BootTally Boot =>
        CollectionsMarshal.GetValueRefOrAddDefault(Boots, Wearable.Firmware.Parts.Settings.Boot, out _) ??= new BootTally();

    /// <summary>Call after every step of the firmware.</summary>
    public void Observe()
    {
        var reporter = Wearable.Firmware.Parts.Reporter;
        if (_hasEnded || !reporter.HasReading || reporter.Reading.Sequence < Boot.Made)
        {
            return;
        }

        Boot.Made = reporter.Reading.Sequence + 1;
        double heightM = Wearable.Truth.HeightM;
        _lastOnLevelS[_site.Floors.MinBy(floor => Math.Abs(floor.HeightM - heightM))!.Level] = Wearable.ElapsedS;
        bool isWrong = reporter.Reading.IsFloorCertain && SecondsSinceOn(reporter.Reading.Floor) > FloorLatencyS;
        CertainReadings += reporter.Reading.IsFloorCertain ? 1 : 0;
        WrongCertainReadings += isWrong ? 1 : 0;
        if (isWrong && !_wasWrong && WrongFloors.Count < MaxIncidentsListed)
        {
            WrongFloors.Add(
                $"{Wearable.Id} at {Wearable.ElapsedS:F0} s: certain of floor {reporter.Reading.Floor} at {heightM:F1} m, "
                + $"{Wearable.Truth.Motion}; last mishaps: {Mishaps.Recent}");
        }

        _wasWrong = isWrong;
    }

    /// <summary>Holds what the console shows as a live and certain floor against the truth.</summary>
    public void Observe(WearerView shown)
    {
        if (shown is { Signal: "live", IsFloorCertain: true, Floor: { } level } && !_hasEnded)
        {
            WrongCertainViews += SecondsSinceOn(level) > FloorLatencyS + WearerView.OldAfterS ? 1 : 0;
        }
    }

    public void PassSecond(bool hasMishaps)
    {
        NoteWhatWasFetchable();
        bool hasBeenHeard = Boot.Fetchable > 0 || Boots.Count > 1;
        if (!hasMishaps)
        {
            Mishaps.EndAll();
        }
        else if (hasBeenHeard)
        {
            Mishaps.PassSecond(Wearable.ElapsedS);
        }

        Wearable.IsShielded = hasMishaps && (_isBehindSteel || Wearable.Truth.Mark == DemoCast.OutOfReach);
    }

    /// <summary>Everything made so far in this boot is owed to the log, and nothing later is counted.</summary>
    public void EndRun()
    {
        Boot.Fetchable = Boot.Made;
        _hasEnded = true;
    }

    private void NoteWhatWasFetchable()
    {
        bool isLinked = Wearable.Radio.Connection is { IsFading: false } && !Wearable.Firmware.Parts.Reporter.IsBackfilling;
        _linkedS = isLinked ? _linkedS + 1 : 0;
        if (_linkedS % LinkedForS == 0 && !_hasEnded)
        {
            Boot.Fetchable = _linkedS > 0 ? _madeWhenLinked : Boot.Fetchable;
            _madeWhenLinked = Boot.Made;
        }
    }

    private double SecondsSinceOn(int level) =>
        Wearable.ElapsedS - _lastOnLevelS.GetValueOrDefault(level, double.NegativeInfinity);

    private Mishap[] ListMishaps(Simulator simulator)
    {
        const int FanS = 45;
        const int FanPa = 45;
        var bus = Wearable.Bus;
        return
        [
            new("link drop", 1, Wearable.DropLink),
            new("reboot", 1, Reboot),
            new("stall", 1, () => Wearable.Stall(1)),
            new("fan", FanS, () => simulator.Inject(Fault.Fan(FanPa, FanS))),
            new("out of reach", 600, () => _isBehindSteel = true, () => _isBehindSteel = false),
            new("dead IMU", 60, () => bus.Imu.IsUnplugged = true, () => bus.Imu.IsUnplugged = false),
            new("dead barometer", 120, () => bus.Barometer.IsUnplugged = true, () => bus.Barometer.IsUnplugged = false),
            new("frozen barometer", 60, () => bus.Barometer.IsFrozen = true, () => bus.Barometer.IsFrozen = false),
            new("bus errors", 60, () => bus.FailEvery = 13, () => bus.FailEvery = 0),
        ];
    }

    private void Reboot()
    {
        Wearable.Reboot();
        (_linkedS, _madeWhenLinked) = (0, 0);
    }
}
