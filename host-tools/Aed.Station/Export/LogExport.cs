using System.Text;
using Aed.Common;
using Aed.Firmware;
using Aed.Link;
using Aed.Recordings;
using Aed.Station.State;
using Aed.Station.Storage;

namespace Aed.Station.Export;

/// <summary>One table of a log, as CSV. The request is checked on construction, before anything is written.</summary>
internal sealed class LogExport
{
    private readonly LogReader _log;
    private readonly string _table;
    private readonly LogFilter _filter;
    private readonly List<WearerSettings> _wearers;
    private readonly Dictionary<string, string?> _names;

    /// <param name="filter">Its wearer may be given by id or by name.</param>
    public LogExport(LogReader log, string table, LogFilter filter)
    {
        if (filter.From > filter.To)
        {
            throw new UserException("The span ends before it begins.");
        }

        (_log, _table, _wearers) = (log, table, log.Read(WearerTable.Read));
        _names = _wearers.ToDictionary(wearer => wearer.Id, wearer => wearer.Name);
        _filter = filter.WearerId is null ? filter : filter with { WearerId = WearerTable.Resolve(_wearers, filter.WearerId).Id };
        if (table == "raw")
        {
            _filter = _filter with { WearerId = FindOnlyRawWearer() };
        }
    }

    public static IReadOnlyList<string> Tables { get; } = ["readings", "alerts", "journal", "wearers", "raw"];

    /// <summary>Starts with a byte-order mark where there may be names, which Excel would otherwise misread.</summary>
    public void WriteTo(Stream stream)
    {
        using var writer = new StreamWriter(
            stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: _table != "raw"), leaveOpen: true);
        WriteTo(writer);
    }

    public void WriteTo(TextWriter writer) => _log.Read(database =>
    {
        Action<Database, TextWriter> write = _table switch
        {
            "alerts" => WriteAlerts,
            "journal" => WriteJournal,
            "wearers" => WriteWearers,
            "raw" => WriteRaw,
            _ => WriteReadings,
        };
        write(database, writer);
        return true;
    });

    /// <summary>Keeps the wearable's own clock, and runs it on across a reboot by the time that passed.</summary>
    private static IEnumerable<Sample> ToRecording(IEnumerable<RawSample> samples)
    {
        const double ShortestGapS = 0.001;
        const double SecondPathLagS = 60;
        RawSample? last = null;
        double offsetS = 0;
        foreach (var sample in samples)
        {
            if (last is not null && (sample.Boot != last.Boot || sample.Index <= last.Index))
            {
                double gapS = (sample.HeardAt - last.HeardAt).TotalSeconds;
                if (sample.Boot == last.Boot && gapS < SecondPathLagS)
                {
                    continue;
                }

                offsetS += last.UptimeS + Math.Max(gapS, ShortestGapS) - sample.UptimeS;
            }

            last = sample;
            yield return new Sample(
                sample.UptimeS + offsetS,
                sample.HasMotion ? sample.AccelerationMps2 : null,
                sample.HasMotion ? sample.AngularRateRadps : null,
                sample.MagneticFieldUt,
                sample.PressurePa);
        }
    }

    private string FindOnlyRawWearer()
    {
        var recorded = _log.Read(database => _wearers
            .Where(wearer => _filter.Includes(wearer.Id) && RawTable.Read(database, wearer.Id, _filter.Start, _filter.End).Any())
            .ToList());
        return recorded switch
        {
            [var only] => only.Id,
            [] => throw new UserException(
                "The log holds no raw samples that match. Record some with 'aed log --raw', or from the lab page."),
            _ => throw new UserException($"A recording holds one wearer. Choose with --wearer: {WearerTable.List(recorded)}."),
        };
    }

    private string? NameOf(string? wearerId) => wearerId is null ? null : _names.GetValueOrDefault(wearerId);

    private void WriteReadings(Database database, TextWriter writer)
    {
        SafeCsv.WriteRow(
            writer, "time_utc", "wearer", "name",
            "height_m", "sigma_m", "floor", "floor_certain",
            "activity", "steps", "motionless_s", "conditions",
            "battery_percent", "x_m", "y_m", "position_sigma_m",
            "boot", "sequence", "uptime_s", "backfilled");
        foreach (var (reading, batteryPercent, position) in LogReader.ReadReadings(database, _filter))
        {
            string conditions = string.Join(' ', WearerView.NamesOf(reading.Conditions));
            SafeCsv.WriteRow(
                writer, reading.MeasuredAt, reading.WearerId, NameOf(reading.WearerId),
                reading.HeightM, reading.SigmaM, reading.Floor, reading.IsFloorCertain,
                reading.Activity.Name(), reading.Steps, reading.MotionlessS, conditions,
                batteryPercent, position?.XM, position?.YM, position?.SigmaM,
                reading.Boot, reading.Sequence, reading.UptimeS, reading.IsBackfill);
        }
    }

    private void WriteAlerts(Database database, TextWriter writer)
    {
        SafeCsv.WriteRow(
            writer, "raised_utc", "wearer", "name", "kind", "began_utc", "floor", "floor_certain", "escalated_utc",
            "acknowledged_utc", "acknowledged_by", "response_s",
            "cleared_utc", "cleared_by");
        foreach (var alert in AlertTable.Read(database, _filter))
        {
            var reading = ReadingTable.FindLast(database, alert.WearerId, alert.BeganAt)?.Reading;
            SafeCsv.WriteRow(
                writer, alert.RaisedAt, alert.WearerId, NameOf(alert.WearerId), alert.Kind.Name,
                alert.BeganAt, reading?.Floor, reading?.IsFloorCertain, alert.EscalatedAt,
                alert.AcknowledgedAt, alert.AcknowledgedBy, (alert.AcknowledgedAt - alert.RaisedAt)?.TotalSeconds,
                alert.ClearedAt, alert.ClearedBy);
        }
    }

    private void WriteJournal(Database database, TextWriter writer)
    {
        SafeCsv.WriteRow(writer, "time_utc", "kind", "wearer", "name", "text", "by");
        foreach (var entry in JournalTable.ReadOldestFirst(database, _filter))
        {
            SafeCsv.WriteRow(writer, entry.At, entry.Kind, entry.WearerId, NameOf(entry.WearerId), entry.Text, entry.By);
        }
    }

    private void WriteWearers(Database database, TextWriter writer)
    {
        SafeCsv.WriteRow(writer, "wearer", "name", "first_utc", "last_utc");
        foreach (var wearer in _wearers.Where(wearer => _filter.Includes(wearer.Id)))
        {
            SafeCsv.WriteRow(
                writer, wearer.Id, wearer.Name,
                ReadingTable.FindFirst(database, wearer.Id, _filter.Start)?.Reading.MeasuredAt,
                ReadingTable.FindLast(database, wearer.Id, _filter.End)?.Reading.MeasuredAt);
        }
    }

    private void WriteRaw(Database database, TextWriter writer) =>
        RecordingCsv.Write(writer, ToRecording(RawTable.Read(database, _filter.WearerId!, _filter.Start, _filter.End)));
}
