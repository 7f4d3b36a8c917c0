using System.Numerics;
using Aed.Benchmarks.Sites;
using Aed.Cli.Commands.Demo;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Gateway;
using Aed.Link;
using Aed.Sites;
using Aed.Station;
using Aed.Station.Storage;

namespace Aed.Benchmarks.Soak;

/// <summary>
/// Wearables, gateways on every other floor, a real broker and a console, on one simulated clock.
/// It blocks where it might await, so that the clock is never moved from inside one of the chain's own callbacks.
/// </summary>
internal sealed class SoakChain : IDisposable
{
    private const int SettleS = 300;
    private static readonly int[] GatewayLevels = [0, 2, 4];
    private static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromMilliseconds(100);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("aed-soak-");
    private readonly SimulatedClock _time = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
    private readonly Mosquitto _broker = new();
    private readonly CancellationTokenSource _stopping = new();
    private readonly List<Task> _gateways = [];
    private readonly SimulatedAir _air;
    private readonly Site _site;
    private StationHost? _station;
    private bool _isBrokerDown;
    private long _latestHeardTicks;
    private long _latestShownTicks;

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

        chain._gateways.AddRange(GatewayLevels.Select(chain.RunGatewayAsync));
        chain.SetOutages(isBrokerDown: false, isConsoleDown: false);
        return chain;
    }

    public void SetOutages(bool isBrokerDown, bool isConsoleDown)
    {
        if (isBrokerDown != _isBrokerDown)
        {
            (isBrokerDown ? (Action)_broker.Kill : _broker.Start)();
            _isBrokerDown = isBrokerDown;
        }

        if (isConsoleDown && _station is not null)
        {
            _station.DisposeAsync().AsTask().Wait();
            _station = null;
        }
        else if (!isConsoleDown && _station is null)
        {
            Directory.CreateDirectory(DataFolder);
            var broker = new BrokerSource(
                new BrokerSourceSettings(_broker.Settings, _site.Id) { ProgressPath = Path.Combine(DataFolder, "progress.json") }, _time);
            _station = StationHost.StartAsync(
                new TappedSource(broker, reading => Advance(ref _latestShownTicks, reading)),
                new StationOptions
                {
                    DataFolder = DataFolder,
                    Site = _site,
                    Profile = Profile.Fire,
                    IsSimulated = true,
                    Time =
                    _time
                }).Result;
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

        // The network and the disk run in real time, and the simulated clock must not leave them behind.
        if (_station is not null && !_isBrokerDown)
        {
            SpinWait.SpinUntil(() =>
                Volatile.Read(ref _latestHeardTicks) - Volatile.Read(ref _latestShownTicks) <= LongestLag.Ticks, LongestCatchUp);
            if (_time.GetUtcNow().Second == 0)
            {
                _station.FlushAsync().Wait();
            }
        }
    }

    /// <summary>Brings everyone into range, so that whatever is still missing afterwards is lost.</summary>
    public void Settle()
    {
        _air.Propagation = new Propagation { SlabLossDb = 0 };
        foreach (var wearer in Wearers)
        {
            wearer.EndRun();
        }

        for (int second = 0; second < SettleS; second++)
        {
            RunSecond(hasMishaps: false);
        }

        SetOutages(isBrokerDown: false, isConsoleDown: true);
    }

    public void Dispose()
    {
        SetOutages(_isBrokerDown, isConsoleDown: true);
        _stopping.Cancel();
        Task.WhenAll(_gateways).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        _stopping.Dispose();
        _air.Dispose();
        _broker.Dispose();
        _folder.Delete(recursive: true);
    }

    private static void Advance(ref long latestTicks, Reading reading) =>
        Volatile.Write(ref latestTicks, Math.Max(Volatile.Read(ref latestTicks), reading.HeardAt.UtcTicks));

    private async Task RunGatewayAsync(int level)
    {
        const float ShelfM = 1;
        var place = new Vector3(
            (float)DemoBuilding.Doorway.XM, (float)DemoBuilding.CorridorYM, (float)_site.FindFloor(level)!.HeightM + ShelfM);
        var radio = new RadioSource(_air.RadioAt(place), _time, new RadioSourceOptions { Site = _site, FloorLevel = level });
        var settings = new GatewaySettings(
            _broker.Settings, _site.Id, $"floor-{level}", Path.Combine(_folder.FullName, $"spool-{level}"));
        using var relay = new GatewayRelay(
            new TappedSource(radio, reading => Advance(ref _latestHeardTicks, reading)), settings, _time);
        await relay.RunAsync(_stopping.Token);
    }

    /// <summary>Shows the live readings of a source as they pass.</summary>
    private sealed class TappedSource(IWearerSource source, Action<Reading> onLiveReading) : IWearerSource
    {
        public Task RunAsync(Action<WearerEvent> onEvent, CancellationToken cancellation) => source.RunAsync(
            heard =>
            {
                onEvent(heard);
                if (heard is Reading { IsBackfill: false } reading)
                {
                    onLiveReading(reading);
                }
            },
            cancellation);

        public Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command, CancellationToken cancellation) =>
            source.SendAsync(wearerId, command, cancellation);
    }
}
