using System.Runtime.InteropServices;
using Aed.Cli.Commands.Demo;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Aed.Sites;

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
    private const double MeanSecondsBetweenMishaps = 480;
    private const int LinkedForS = 15;
    private const int MaxIncidentsListed = 3;

    /// <summary>A new floor is due within two seconds, so the one just left is not wrong for that long.</summary>
    private const double FloorLatencyS = 2;

    private readonly Site _site;
    private readonly Simulator _simulator;
    private readonly Random _random;
    private readonly Dictionary<int, double> _lastOnLevelS = [];
    private Action? _mend;
    private double _mendAtS;
    private bool _isBehindSteel;
    private bool _hasEnded;
    private bool _wasWrong;
    private int _linkedS;
    private int _madeWhenLinked;
    private string _lastMishap = "none";

    public SoakWearer(int number, int seed, Site site)
    {
        var cast = DemoCast.For(Profile.Fire);
        var role = cast[number % cast.Count];

        // Each starts by the ground floor's gateway, which anchors them, and they leave one by one.
        var route = new Route(DemoBuilding.Doorway.XM, DemoBuilding.CorridorYM, headingDeg: 90).Stand(20 + number)
            .Forever(role.Lap);
        _site = site;
        _random = new Random((1000 * seed) + number);
        _simulator = new Simulator(route, new SimulationSettings((1000 * seed) + number));
        Wearable = new VirtualWearable(number, _simulator);
    }

    public VirtualWearable Wearable { get; }

    public Dictionary<int, BootTally> Boots { get; } = [];

    public Dictionary<string, int> Mishaps { get; } = [];

    public List<string> WrongFloors { get; } = [];

    public long CertainReadings { get; private set; }

    public long WrongCertainReadings { get; private set; }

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
        bool isWrong = reporter.Reading.IsFloorCertain
            && Wearable.ElapsedS - _lastOnLevelS.GetValueOrDefault(
                reporter.Reading.Floor, double.NegativeInfinity) > FloorLatencyS;
        CertainReadings += reporter.Reading.IsFloorCertain ? 1 : 0;
        WrongCertainReadings += isWrong ? 1 : 0;
        if (isWrong && !_wasWrong && WrongFloors.Count < MaxIncidentsListed)
        {
            WrongFloors.Add(
                $"{Wearable.Id} at {Wearable.ElapsedS:F0} s: certain of floor {reporter.Reading.Floor} at {heightM:F1} m, "
                + $"{Wearable.Truth.Motion}; last mishap: {_lastMishap}");
        }

        _wasWrong = isWrong;
    }

    public void PassSecond(bool hasMishaps)
    {
        NoteWhatWasFetchable();
        if (Wearable.ElapsedS >= _mendAtS || !hasMishaps)
        {
            _mend?.Invoke();
            _mend = null;
        }

        if (hasMishaps && _mend is null && Boot.Fetchable + Boots.Count > 1
            && _random.NextDouble() < 1 / MeanSecondsBetweenMishaps)
        {
            StartMishap();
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

    private void StartMishap()
    {
        var bus = Wearable.Bus;
        (string Name, int LongestS, Action<bool> Switch)[] mishaps =
        [
            ("link drop", 0, Once(Wearable.DropLink)),
            ("out of reach", 600, isOn => _isBehindSteel = isOn),
            ("reboot", 0, Once(Reboot)),
            ("stall", 0, Once(() => Wearable.Stall(1))),
            ("dead IMU", 60, isOn => bus.Imu.IsUnplugged = isOn),
            ("dead barometer", 120, isOn => bus.Barometer.IsUnplugged = isOn),
            ("frozen barometer", 60, isOn => bus.Barometer.IsFrozen = isOn),
            ("bus errors", 60, isOn => bus.FailEvery = isOn ? 13 : 0),
            ("fan", 60, Once(() => _simulator.Inject(Fault.Fan(pressurePa: 45, durationS: 45)))),
        ];
        var (name, longestS, toggle) = mishaps[_random.Next(mishaps.Length)];
        toggle(true);
        (_mend, _mendAtS) = (() => toggle(false), Wearable.ElapsedS + (longestS * _random.NextDouble()));
        Mishaps[name] = Mishaps.GetValueOrDefault(name) + 1;
        _lastMishap = $"{name} from {Wearable.ElapsedS:F0} to {_mendAtS:F0} s";
    }

    private static Action<bool> Once(Action mishap) => isOn => (isOn ? mishap : null)?.Invoke();

    private void Reboot()
    {
        Wearable.Reboot();
        (_linkedS, _madeWhenLinked) = (0, 0);
    }
}
