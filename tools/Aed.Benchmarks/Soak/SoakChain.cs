using System.Numerics;
using Aed.Benchmarks.Sites;
using Aed.Cli.Commands.Demo;
using Aed.Dispatch;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Gateway;
using Aed.Link;
using Aed.Sites;
using Aed.Station;
using Aed.Station.Storage;

namespace Aed.Benchmarks.Soak;

/// <summary>Which parts of the chain are not running.</summary>
internal readonly record struct Outages(bool Broker = false, bool Gateway = false, bool Console = false);

/// <summary>
/// Wearables, gateways on every other floor, a real broker and a console, on one simulated clock.
/// It blocks where it might await, so that the clock is never moved from inside one of the chain's own callbacks.
/// </summary>
internal sealed class SoakChain : IDisposable
{
    private const int FailingGatewayLevel = 2;

    private static readonly int[] GatewayLevels = [0, FailingGatewayLevel, 4];
    private static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromMilliseconds(100);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("aed-soak-");
    private readonly SimulatedClock _time = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
    private readonly Mosquitto _broker = new();
    private readonly Dictionary<int, (CancellationTokenSource Stop, Task Running)> _gateways = [];
    private readonly LatestReading _heard = new();
    private readonly LatestReading _shown = new();
    private readonly SimulatedAir _air;
    private readonly Site _site;
    private StationHost? _station;
    private bool _isBrokerDown;

    private SoakChain(int wearers, int seed)
    {
        _site = DemoBuilding.Create(Path.Combine(_folder.FullName, "site"));
        _air = new SimulatedAir(seed) { SlabHeightsM = [.. _site.Floors.Select(floor => floor.HeightM)] };
        Wearers = [.. Enumerable.Range(1, wearers).Select(number => new SoakWearer(number, seed, _site))];
    }

    public IReadOnlyList<SoakWearer> Wearers { get; }

    public LogReader Log => new(DataFolder);

    private string DataFolder => Path.Combine(_folder.FullName, "console");

    public static SoakChain Start(int wearers, int seed)
    {
        var chain = new SoakChain(wearers, seed);
        foreach (var wearer in chain.Wearers)
        {
            chain._air.Add(wearer.Wearable);
        }

        Array.ForEach(GatewayLevels, chain.StartGateway);
        chain.SetOutages(default);
        return chain;
    }

    public void SetOutages(Outages down)
    {
        if (down.Broker != _isBrokerDown)
        {
            Action toggle = down.Broker ? _broker.Kill : _broker.Start;
            toggle();
            _isBrokerDown = down.Broker;
        }

        if (down.Gateway == _gateways.ContainsKey(FailingGatewayLevel))
        {
            Action<int> toggle = down.Gateway ? StopGateway : StartGateway;
            toggle(FailingGatewayLevel);
        }

        if (down.Console)
        {
            _station?.DisposeAsync().AsTask().Wait();
            _station = null;
        }
        else
        {
            _station ??= StartConsole();
        }
    }

    public void RunSecond(bool hasMishaps)
    {
        for (var left = TimeSpan.FromSeconds(1); left > TimeSpan.Zero; left -= VirtualWearable.StepInterval)
        {
            _time.Advance(VirtualWearable.StepInterval);
            _air.Advance(VirtualWearable.StepInterval);
            foreach (var wearer in Wearers)
            {
                wearer.Observe();
            }
        }

        foreach (var wearer in Wearers)
        {
            wearer.PassSecond(hasMishaps);
        }

        foreach (var shown in _station?.Situation.TakeSnapshot().Wearers ?? [])
        {
            Wearers.First(wearer => wearer.Wearable.Id == shown.Id).Observe(shown);
        }

        // The network and the disk run in real time, and the simulated clock must not leave them behind.
        if (_station is not null && !_isBrokerDown)
        {
            SpinWait.SpinUntil(() => _heard.LatestAt - _shown.LatestAt <= LongestLag, LongestCatchUp);
            if (_time.GetUtcNow().Second == 0)
            {
                _station.FlushAsync().Wait();
            }
        }
    }

    /// <summary>Brings everyone into range, so that whatever is still missing afterwards is lost.</summary>
    public void Settle(int seconds)
    {
        SetOutages(default);
        _air.Propagation = new Propagation { SlabLossDb = 0 };
        foreach (var wearer in Wearers)
        {
            wearer.EndRun();
        }

        for (int second = 0; second < seconds; second++)
        {
            RunSecond(hasMishaps: false);
        }

        SetOutages(new Outages(Console: true));
    }

    public void Dispose()
    {
        SetOutages(new Outages(_isBrokerDown, Gateway: true, Console: true));
        _gateways.Keys.ToList().ForEach(StopGateway);
        _air.Dispose();
        _broker.Dispose();
        _folder.Delete(recursive: true);
    }

    private StationHost StartConsole()
    {
        var gateways = new BrokerSourceSettings(_broker.Settings, _site.Id)
        {
            ProgressPath = Path.Combine(DataFolder, "gateways.json"),
        };
        var options = new StationOptions
        {
            DataFolder = DataFolder,
            Site = _site,
            Profile = Profile.Fire,
            IsSimulated = true,
            Outputs = [_shown],
            Time = _time,
        };
        return StationHost.StartAsync(new BrokerSource(gateways, _time), options).Result;
    }

    private void StartGateway(int level)
    {
        var stop = new CancellationTokenSource();
        _gateways.Add(level, (stop, RunGatewayAsync(level, stop.Token)));
    }

    private void StopGateway(int level)
    {
        _gateways.Remove(level, out var gateway);
        gateway.Stop.Cancel();
        gateway.Running.Wait();
        gateway.Stop.Dispose();
    }

    private async Task RunGatewayAsync(int level, CancellationToken cancellation)
    {
        const float ShelfM = 1;
        var place = new Vector3(
            (float)DemoBuilding.Doorway.XM, (float)DemoBuilding.CorridorYM, (float)_site.FindFloor(level)!.HeightM + ShelfM);
        var radio = new RadioSource(_air.RadioAt(place), _time, new RadioSourceOptions { Site = _site, FloorLevel = level });
        var settings = new GatewaySettings(
            _broker.Settings, _site.Id, $"floor-{level}", Path.Combine(_folder.FullName, $"spool-{level}"));
        using var relay = new GatewayRelay(new TappedSource(radio, _heard), settings, _time);
        await relay.RunAsync(cancellation);
    }

    /// <summary>When the newest live reading to pass a point in the chain was heard.</summary>
    private sealed class LatestReading : IOutput
    {
        private long _ticks;

        public DateTimeOffset LatestAt => new(Volatile.Read(ref _ticks), TimeSpan.Zero);

        public void Note(WearerEvent heard)
        {
            if (heard is Reading { IsBackfill: false })
            {
                Volatile.Write(ref _ticks, Math.Max(Volatile.Read(ref _ticks), heard.HeardAt.UtcTicks));
            }
        }

        public void Publish(WearerReport report) => Note(report.Reading);

        public void Publish(AlertReport alert) => Publish(alert.Wearer);

        public void Forget(string wearerId) => throw new NotSupportedException("The soak deletes nobody.");

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }

    private sealed class TappedSource(IWearerSource source, LatestReading latest) : IWearerSource
    {
        public Task RunAsync(Action<WearerEvent> onEvent, CancellationToken cancellation) =>
            source.RunAsync(onEvent + latest.Note, cancellation);

        public Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command, CancellationToken cancellation) =>
            source.SendAsync(wearerId, command, cancellation);
    }
}
