using System.Text.RegularExpressions;
using Aed.Recordings.Input;
using Aed.Recordings.Tables;

namespace Aed.Recordings.Formats;

/// <summary>Indoor Location Competition traces: Unix milliseconds, a TYPE_ tag and its values, between tabs.</summary>
internal static partial class CompetitionTrace
{
    public static RecognisedFormat? Recognise(FileHead head, ImportNotes notes) => head.Lines.Any(TaggedLine().IsMatch)
        ? new RecognisedFormat(
            "Indoor Location Competition trace",
            [EntryStream.Of(head.File, new RowSyntax('\t'), () => Parse, notes)],
            IsFromPhone: true)
        : null;

    private static Entry? Parse(RowReader row) => row.Count < 2 ? null : row[1] switch
    {
        "TYPE_ACCELEROMETER" => new Entry(new Sample(TimeS(row, 0), row.Vector(2))),
        "TYPE_GYROSCOPE" => new Entry(new Sample(TimeS(row, 0), null, row.Vector(2))),
        "TYPE_MAGNETIC_FIELD" => new Entry(new Sample(TimeS(row, 0), null, MagneticFieldUt: row.Vector(2))),
        "TYPE_PRESSURE" => new Entry(new Sample(TimeS(row, 0), null, PressurePa: row.Number(2) * Units.PascalsPerHectopascal)),
        "TYPE_WAYPOINT" => Entry.Of(new PlanWaypoint(TimeS(row, 0), row.Number(2), row.Number(3))),
        "TYPE_WIFI" =>
            Entry.Of(new RadioObservation(TimeS(row, 0), RadioKind.Wifi, row.Address(3), (float)row.Number(4), TimeS(row, 6))),
        "TYPE_BEACON" =>
            Entry.Of(new RadioObservation(TimeS(row, 0), RadioKind.Ble, row.Address(8), (float)row.Number(6), TimeS(row, 0))),
        _ => null,
    };

    private static double TimeS(RowReader row, int index) => row.Number(index) / 1000;

    [GeneratedRegex(@"^\d{10,}\tTYPE_")]
    private static partial Regex TaggedLine();
}
