using System.Text.RegularExpressions;
using Aed.Recordings.Input;
using Aed.Recordings.Tables;

namespace Aed.Recordings.Formats;

/// <summary>Logs of the GetSensorData app: a four-letter tag, the app's time and the values, between semicolons.</summary>
internal sealed partial class GetSensorDataLog
{
    private const double MaxDeliveryDelayS = 1;

    private double _sensorToAppS = double.NaN;

    public static RecognisedFormat? Recognise(FileHead head, ImportNotes notes)
    {
        var tagged = head.Lines.Where(line => TaggedLine().IsMatch(line)).ToList();
        if (tagged.Count == 0)
        {
            return null;
        }

        var syntax = new RowSyntax(';', HasDecimalComma: NumberText.UsesDecimalComma(tagged[0].Split(';')));
        var stream = EntryStream.Of(head.File, syntax, () => new GetSensorDataLog().Parse, notes);
        return new RecognisedFormat("GetSensorData log", [stream], IsFromPhone: true);
    }

    // Wi-Fi lines gained a frequency in later versions, and a network's name may hold a semicolon, so count from the end.
    private static RadioObservation Wifi(RowReader row)
    {
        int last = row[row.Count - 1].IsEmpty ? row.Count - 2 : row.Count - 1;
        int address = row[last - 1].Contains(':') ? last - 1 : last - 2;
        return new RadioObservation(row.Number(1), RadioKind.Wifi, row.Address(address), (float)row.Number(last), row.Number(1));
    }

    private static RadioObservation Ble(RowReader row) =>
        new(row.Number(1), RadioKind.Ble, row.Address(3), (float)row.Number(4), row.Number(1));

    private Entry? Parse(RowReader row) => row[0] switch
    {
        "ACCE" => new Entry(new Sample(SensorTimeS(row, setsClock: true), row.Vector(3))),
        "GYRO" => new Entry(new Sample(SensorTimeS(row), null, row.Vector(3))),
        "MAGN" => new Entry(new Sample(SensorTimeS(row), null, MagneticFieldUt: row.Vector(3))),
        "PRES" => new Entry(new Sample(SensorTimeS(row), null, PressurePa: row.Number(3) * Units.PascalsPerHectopascal)),
        "WIFI" => Entry.Of(Wifi(row)),
        "BLE4" => Entry.Of(Ble(row)),
        "GNSS" => Entry.Of(new GnssFix(row.Number(1), row.Number(3), row.Number(4), row.Number(7))),
        "RFID" => Entry.Of(new TagRead(row.Number(1), row[3].ToString())),
        "POSI" => Entry.Of(new GeoWaypoint(row.Number(1), row.Number(3), row.Number(4), (int)row.Number(5))),
        _ => null,
    };

    // The app stamps readings in bursts as they arrive. The sensor's stamps are evenly spaced, so they are moved onto the app's
    // clock.
    private double SensorTimeS(RowReader row, bool setsClock = false)
    {
        double appS = row.Number(1);
        double sensorS = row.Number(2);
        if (Math.Abs(sensorS + _sensorToAppS - appS) <= MaxDeliveryDelayS)
        {
            return sensorS + _sensorToAppS;
        }

        if (setsClock)
        {
            _sensorToAppS = appS - sensorS;
        }

        return appS;
    }

    [GeneratedRegex(@"^(ACCE|GYRO|MAGN|PRES|WIFI);\d")]
    private static partial Regex TaggedLine();
}
