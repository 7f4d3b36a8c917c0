using System.Text;
using Aed.Common;
using Aed.Firmware;
using Aed.Firmware.Protocol;
using Aed.Link.Access;
using Aed.Link.Wearables;

namespace Aed.Cli.Commands.Radio;

/// <summary>Reads what a wearable says of itself, and prints it.</summary>
internal static class DeviceReport
{
    public static async Task WriteInfoAsync(WearableClient wearable, TextWriter output, CancellationToken cancellation)
    {
        var info = wearable.Info;
        var status = await wearable.ReadStatusAsync(cancellation);
        var progress = await wearable.ReadProgressAsync(cancellation);
        string firmware = await ReadTextAsync(wearable, Gatt.FirmwareRevision, cancellation);

        Row(output, "Id", wearable.Id);
        Row(output, "Firmware", $"{firmware}, protocol {info.ProtocolVersion}");
        Row(output, "Runtime", await ReadTextAsync(wearable, Gatt.SoftwareRevision, cancellation));
        Row(output, "IMU", ChipName(info.ImuId));
        Row(output, "Magnetometer", ChipName(info.MagnetometerId));
        Row(output, "Barometer", ChipName(info.BarometerId));
        Row(output, "Battery", status.BatteryPercent == StatusFrame.UnknownBattery
            ? "unknown"
            : $"{status.BatteryPercent}%, {status.BatteryMv / 1000.0:F2} V{(status.IsCharging ? ", charging" : "")}");
        Row(output, "Running for", $"{Spoken.Duration(progress.UptimeDs / 10.0)}, at {status.LoadPercent}% load");
        Row(output, "Errors", $"{status.BusErrors} bus, {status.FifoOverruns} overruns, {status.SensorRestarts} restarts");
        Row(output, "History", $"{progress.NextSequence - progress.OldestSequence} readings");
        WriteSettings(wearable, output);
        if (ReadingFrame.Decode(await wearable.ReadAsync(Gatt.Readings, cancellation)) is { } reading)
        {
            Row(output, "Height", $"{reading.HeightM:F2} ± {reading.SigmaM:F2} m, {reading.Activity.Name()}");
            string doubt = reading.IsFloorCertain ? "" : ", uncertain";
            Row(output, "Floor", reading.HasFloor ? $"{reading.Floor}{doubt}" : "not anchored");
        }
    }

    /// <summary>Pairs if the wearable holds a site, whose address it tells only to a paired host.</summary>
    public static async Task WriteSettingsAsync(WearableClient wearable, TextWriter output, CancellationToken cancellation)
    {
        var info = await wearable.ReadInfoAsync(cancellation);
        Row(output, "Id", wearable.Id);
        WriteSettings(wearable, output);
        if (info.FloorCount > 0 && wearable.Enrolment != Enrolment.OtherTeam
            && await wearable.ReadAddressAsync(cancellation) is { Length: > 0 } address)
        {
            Row(output, "Address", Printable(address));
        }
    }

    /// <summary>Text from the air must not steer the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? '?' : character));

    private static async Task<string> ReadTextAsync(
        WearableClient wearable, Guid characteristic, CancellationToken cancellation) =>
        Printable(Encoding.UTF8.GetString(await wearable.ReadAsync(characteristic, cancellation)));

    private static void WriteSettings(WearableClient wearable, TextWriter output)
    {
        var info = wearable.Info;
        Row(output, "Commands", wearable.Enrolment switch
        {
            Enrolment.ThisTeam => "from this team key only",
            Enrolment.OtherTeam => "from another team key only, so not from this computer",
            _ => "not enrolled yet: the first computer to command it enrols it",
        });
        Row(output, "Method", Enum.IsDefined(info.Method) ? info.Method.Name() : $"{info.Method}");
        Row(output, "Profile", info.Profile.ToString().ToLowerInvariant());
        Row(output, "Calibrated", (info.IsGyroscopeCalibrated, info.IsMagnetometerCalibrated) switch
        {
            (true, true) => "gyroscope, magnetometer",
            (true, false) => "gyroscope",
            (false, true) => "magnetometer",
            _ => "nothing",
        });
        Row(output, "Site", info.FloorCount == 0
            ? "none"
            : $"{info.SiteId:x8}: {info.FloorCount} floors, {info.BeaconCount} beacons");
    }

    private static string ChipName(int id) => id switch
    {
        0x00 => "none",
        0x48 => "AK8963",
        0x58 => "BMP280",
        0x60 => "BME280",
        0x70 => "MPU-6500",
        0x71 => "MPU-9250",
        0x73 => "MPU-9255",
        _ => $"unknown chip 0x{id:x2}, not used",
    };

    private static void Row(TextWriter output, string name, string value) => output.WriteLine($"{name,-13} {value}");
}
