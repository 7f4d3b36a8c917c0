using Aed.Link;
using Aed.Station.State;
using Aed.Station.Storage;
using Aed.Station.Web;

namespace Aed.Station;

/// <summary>A running console: wearers come in from a source, and go out to the log, the outputs and the page.</summary>
internal sealed class StationHost : IAsyncDisposable
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetentionPeriod = TimeSpan.FromMinutes(10);

    private readonly CancellationTokenSource _stopping = new();
    private readonly List<ITimer> _timers = [];
    private readonly LogWriter _writer;
    private readonly PlanTracking _tracking;
    private WebServer? _web;
    private Task _running = Task.CompletedTask;

    private StationHost(IWearerSource source, StationOptions options, LogWriter writer)
    {
        _writer = writer;
        Options = options;
        Log = new LogReader(options.DataFolder);

        // Read now, so that a bad plan stops the start with a message.
        Buildings.Find(options.Site);
        _tracking = new PlanTracking(Buildings, options.Warn);
        Sites = new KnownSites(options.Site, options.Directory);
        foreach (var output in options.Outputs)
        {
            output.Resume(new LoggedOutbox(Log, writer));
        }

        Situation = new Situation(options, Sites, writer, _tracking, Log);
        Courier = new Courier(source, Situation, options.Time, _stopping.Token);
        Actions = new OperatorActions(Situation, Courier, writer, options);
        Entrances = new Entrances(Situation, Courier, _tracking, Sites);
    }

    public StationOptions Options { get; }

    public Situation Situation { get; }

    public OperatorActions Actions { get; }

    public Entrances Entrances { get; }

    public LogReader Log { get; }

    public KnownSites Sites { get; }

    public Buildings Buildings { get; } = new();

    /// <summary>The page's address, or null when none is served.</summary>
    public Uri? Address => _web?.Address;

    /// <summary>Completes when the source ends, and fails if any part of the station does.</summary>
    public Task Listening { get; private set; } = Task.CompletedTask;

    private Courier Courier { get; }

    public static async Task<StationHost> StartAsync(
        IWearerSource source, StationOptions options, CancellationToken cancellation = default)
    {
        var writer = LogWriter.Open(options.DataFolder, options.Warn);
        StationHost? station = null;
        try
        {
            station = new StationHost(source, options, writer);
            if (options.Web is { } web)
            {
                station._web = await WebServer.StartAsync(station, web, cancellation);
            }

            station.Listen(source);
            return station;
        }
        catch
        {
            await (station?.DisposeAsync() ?? writer.DisposeAsync());
            throw;
        }
    }

    /// <summary>Completes when all that has been heard is on disk. A caller that outruns real time should pause here.</summary>
    public Task FlushAsync() => _writer.FlushAsync();

    public async ValueTask DisposeAsync()
    {
        _timers.ForEach(timer => timer.Dispose());
        await _stopping.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_web is not null)
        {
            await _web.DisposeAsync();
        }

        if (Options.RecordsAllRaw)
        {
            // Otherwise the next console on this log would take them up again.
            Situation.Change(
                (roster, now) => roster.Shown.ToList().ForEach(wearer => roster.SetRecording(wearer, isOn: false, now)));
        }

        await _writer.DisposeAsync();
    }

    private void Listen(IWearerSource source)
    {
        var time = Options.Time;
        _timers.Add(time.CreateTimer(_ => Tick(), null, TickPeriod, TickPeriod));
        if (Options.Retention is { } retention)
        {
            TimerCallback expire = _ => Deletion.DeleteBeforeAsync(_writer, time.GetUtcNow() - retention);
            _timers.Add(time.CreateTimer(expire, null, TimeSpan.Zero, RetentionPeriod));
        }

        if (source is ISpoolingSource spooling)
        {
            spooling.Log = new ConsoleLog(Situation, Log, _writer);
        }

        Task[] work = [_tracking.RunAsync(Situation, _stopping.Token), source.RunAsync(Situation.Accept, _stopping.Token)];
        _running = Task.WhenAll(work);
        Listening = Task.WhenAny([.. work, _writer.Writing]).Unwrap();
    }

    private void Tick()
    {
        Situation.Tick();
        Courier.SendDueOrders();
    }
}
