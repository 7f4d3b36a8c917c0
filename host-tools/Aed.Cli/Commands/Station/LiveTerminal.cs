using System.CommandLine;
using Aed.Common;
using Aed.Station;
using Aed.Station.State;

namespace Aed.Cli.Commands.Station;

/// <summary>Shows live heights: as a table that redraws itself on a terminal, and as plain lines anywhere else.</summary>
internal sealed class LiveTerminal(InvocationConfiguration streams)
{
    private const int NameWidth = 18;
    private const int SpareRows = 3;

    private static readonly TimeSpan RedrawPeriod = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LinePeriod = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();

    // Windows' old console host prints escape codes as text; Windows Terminal sets WT_SESSION.
    private readonly bool _canRedraw = !Console.IsOutputRedirected && streams.Output is StreamWriter && Console.WindowWidth > 0
        && Environment.GetEnvironmentVariable(OperatingSystem.IsWindows() ? "WT_SESSION" : "TERM") is not (null or "dumb");

    private HashSet<string> _announcedAlerts = [];
    private int _rowsDrawn;

    public bool ShowsHeights { get; init; } = true;

    /// <summary>Prints a message above the table. Safe from any thread.</summary>
    public void Say(string message)
    {
        lock (_gate)
        {
            streams.Output.Write(EraseTable());
            streams.Error.WriteLine(message);
        }
    }

    /// <summary>Returns when cancelled, and throws if the station's source fails.</summary>
    public async Task FollowAsync(StationHost station, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            Show(station.Situation.TakeSnapshot(), station.Options.IsSimulated);
            await Task.WhenAny(station.Listening, Task.Delay(_canRedraw ? RedrawPeriod : LinePeriod, cancellation));
            if (station.Listening.IsCompleted)
            {
                await station.Listening;
                break;
            }
        }

        lock (_gate)
        {
            _rowsDrawn = 0;
        }
    }

    private static string FloorOf(WearerView wearer) =>
        wearer.FloorLabel is null ? "no floor" : $"floor {wearer.FloorLabel}{(wearer.IsFloorCertain ? "" : "?")}";

    private static string Describe(WearerView wearer, Snapshot snapshot)
    {
        string age = Spoken.Duration(Math.Round((snapshot.Now - wearer.MeasuredAt).TotalSeconds));
        string state = wearer.Signal switch
        {
            "lost" => $"NO SIGNAL for {age}",
            "old" => $"{age} old",
            _ => wearer.Activity == "level" ? "walking" : wearer.Activity.Replace('_', ' '),
        };
        string height = $"{Spoken.Height(wearer.HeightM),7} m ± {wearer.SigmaM:0.00}";
        var alerts = snapshot.Board!.Alerts.Where(alert => alert.WearerId == wearer.Id && alert.Kind != "no_signal");
        return $"{wearer.Name,-NameWidth} {FloorOf(wearer),-9} {height}  {state}"
            + string.Concat(alerts.Select(alert => $"  {alert.Title.ToUpperInvariant()}"));
    }

    private void Show(Snapshot snapshot, bool isSimulated)
    {
        string time = $"{snapshot.Now.ToLocalTime():HH:mm:ss}{(isSimulated ? " simulated" : "")}";
        foreach (var alert in snapshot.Board!.Alerts.Where(alert => !_announcedAlerts.Contains(alert.Id)))
        {
            var wearer = snapshot.Wearers.First(wearer => wearer.Id == alert.WearerId);
            string caveat = wearer.Signal == "live" ? "" : " (last known)";
            Say($"{time}  ALERT: {alert.Title}, {wearer.Name}, {FloorOf(wearer)}{caveat}");
        }

        _announcedAlerts = [.. snapshot.Board.Alerts.Select(alert => alert.Id)];
        if (!ShowsHeights)
        {
            return;
        }

        List<string> rows = [.. snapshot.Wearers.Select(wearer => Describe(wearer, snapshot))];
        lock (_gate)
        {
            streams.Output.Write(
                _canRedraw ? Redraw($"{time}, {rows.Count} heard", rows) : string.Concat(rows.Select(row => $"{time}  {row}\n")));
        }
    }

    // Rows that wrapped or scrolled away could not be erased, so the table is cut to the window.
    private string Redraw(string heading, List<string> rows)
    {
        List<string> shown = [heading, .. rows.Take(Console.WindowHeight - SpareRows)];
        string erase = EraseTable();
        _rowsDrawn = shown.Count;
        return erase + string.Concat(shown.Select(row => $"{row[..Math.Clamp(Console.WindowWidth - 1, 0, row.Length)]}\n"));
    }

    private string EraseTable()
    {
        string erase = _rowsDrawn == 0 ? "" : $"\e[{_rowsDrawn}F\e[J";
        _rowsDrawn = 0;
        return erase;
    }
}
