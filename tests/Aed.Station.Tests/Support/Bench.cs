using System.Collections.Concurrent;
using Aed.Benchmarks.Soak;
using Aed.Sites;
using Aed.Station.Export;
using Aed.Station.State;
using Aed.Station.Storage;

namespace Aed.Station.Tests.Support;

/// <summary>A station on a scratch folder, with a scripted source and, unless given another, a fake clock.</summary>
internal sealed class Bench : IAsyncDisposable
{
    public const string First = "A1";
    public const string Second = "B2";

    private readonly ScratchFolder _folder = new();
    private long _sequence;
    private bool _isRunning;

    public static Site Tower { get; } = new()
    {
        Name = "Test Tower",
        Floors =
        [
            new Floor { Level = 0, HeightM = 0, Label = "G" },
            .. Enumerable.Range(1, 4).Select(level => new Floor { Level = level, HeightM = 3 * level }),
        ],
        Entrances = [new Entrance(0, new GeoPoint(50, 8), "north door")],
        PlanFrame = new PlanFrame(new GeoPoint(50, 8), new PlanPoint(2, 5)),
    };

    public SimulatedClock Clock { get; } = new(new DateTimeOffset(2026, 3, 14, 12, 0, 0, TimeSpan.Zero));

    public ScriptedSource Source { get; } = new();

    public RecordingOutput Output { get; } = new();

    public ConcurrentQueue<string> Warnings { get; } = new();

    public StationOptions Options { get; set; }

    public StationHost Station { get; private set; }

    public OperatorActions Actions => Station.Actions;

    public DateTimeOffset Now => Options.Time.GetUtcNow();

    public IReadOnlyList<AlertView> Alerts => Station.Situation.TakeSnapshot().Board.Alerts;

    public IEnumerable<string> AlertKinds => Alerts.Select(alert => alert.Kind);

    public static async Task<Bench> StartAsync(Profile? profile, Func<StationOptions, StationOptions> configure = null)
    {
        var bench = new Bench();
        var options = new StationOptions
        {
            DataFolder = bench._folder.Root,
            Profile = profile,
            Site = Tower,
            Time = new SettableClock(bench.Clock),
            Outputs = [bench.Output],
            Warn = bench.Warnings.Enqueue,
        };
        bench.Options = configure?.Invoke(options) ?? options;
        await bench.RestartAsync();
        return bench;
    }

    /// <summary>A site whose ground floor is 40 by 10 m, with a lobby at the entrance.</summary>
    public static Site TowerWithPlan(ScratchFolder folder)
    {
        string plan = folder.Write("plan.geojson", """
            {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"kind": "outline"},
              "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [40, 0], [40, 10], [0, 10], [0, 0]]]}},
              {"type": "Feature", "properties": {"kind": "room", "name": "Lobby"},
              "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [8, 0], [8, 10], [0, 10], [0, 0]]]}}]}
            """);
        return Tower with { Floors = [Tower.Floors[0] with { PlanPath = plan }, .. Tower.Floors.Skip(1)] };
    }

    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        while (!condition())
        {
            await Task.Delay(20, patience.Token);
        }
    }

    public WearerView View(string id = First) => Station.Situation.TakeSnapshot().Wearers.Single(wearer => wearer.Id == id);

    /// <summary>The next reading of a wearer who stands on the second floor. It has not been heard yet.</summary>
    public Reading Next(string id = First) => new()
    {
        WearerId = id,
        HeardAt = Now,
        MeasuredAt = Now,
        Boot = 1,
        Sequence = Interlocked.Increment(ref _sequence),
        HeightM = 6,
        SigmaM = 0.3,
        Floor = 2,
        IsFloorCertain = true,
    };

    public void Hear(WearerEvent heard) => Source.Emit(heard);

    public void Hear(Conditions conditions = Conditions.None, string id = First) =>
        Hear(Next(id) with { Conditions = conditions });

    public void Pass(double seconds) => Clock.Advance(TimeSpan.FromSeconds(seconds));

    public void SetClock(double bySeconds) => ((SettableClock)Options.Time).Move(bySeconds);

    public async Task<List<Reading>> LoggedAsync(string id = First)
    {
        await Station.FlushAsync();
        return [.. Station.Log.ReadReadings(new LogFilter(id)).Select(logged => logged.Reading)];
    }

    public async Task<string[]> ExportAsync(string table, LogFilter filter = null)
    {
        await Station.FlushAsync();
        using var text = new StringWriter();
        new LogExport(Station.Log, table, filter ?? new LogFilter()).WriteTo(text);
        return text.ToString().TrimEnd('\n').Split('\n');
    }

    public async Task StopAsync()
    {
        if (_isRunning)
        {
            _isRunning = false;
            await Station.DisposeAsync();
        }
    }

    public async Task RestartAsync()
    {
        await StopAsync();
        Station = await StationHost.StartAsync(Source, Options);
        _isRunning = true;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _folder.Dispose();
    }
}
