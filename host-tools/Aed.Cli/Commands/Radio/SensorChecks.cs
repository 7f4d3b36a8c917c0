using Aed.Common;
using Aed.Firmware.Protocol;
using Aed.Link.Wearables;

namespace Aed.Cli.Commands.Radio;

/// <summary>Runs a self-test or a calibration on a wearable, and explains the outcome.</summary>
internal static class SensorChecks
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan LongestCheck = TimeSpan.FromMinutes(1);

    public static async Task RunAsync(
        WearableClient wearable, SensorCheck check, TextWriter output, CancellationToken cancellation)
    {
        string name = check == SensorCheck.SelfTest ? "self-test" : "calibration";
        await wearable.SendAsync(ControlWrite.RunCheck(check), cancellation);
        output.WriteLine(check == SensorCheck.CalibrateMagnetometer
            ? "Turn the device slowly through every direction for 20 s, away from steel."
            : "Leave the device still for 3 s.");

        for (var waited = TimeSpan.Zero; waited < LongestCheck; waited += Poll)
        {
            await Task.Delay(Poll, cancellation);
            var status = await wearable.ReadStatusAsync(cancellation);
            if (status.Check != check || status.IsCheckRunning)
            {
                continue;
            }

            if (status.CheckFaults != CheckFaults.None)
            {
                throw new UserException(
                    $"The {name} of wearable {wearable.Id} failed.{string.Concat(Advise(status.CheckFaults))}");
            }

            output.WriteLine($"The {name} of wearable {wearable.Id} succeeded.");
            return;
        }

        throw new UserException($"The {name} did not finish within a minute. Restart the wearable and try again.");
    }

    private static IEnumerable<string> Advise(CheckFaults faults) => Enumerable.Range(0, 32)
        .Select(bit => (CheckFaults)(1 << bit))
        .Where(fault => faults.HasFlag(fault))
        .Select(fault => $"{Environment.NewLine}  {Advice(fault)}");

    private static string Advice(CheckFaults fault) => fault switch
    {
        CheckFaults.ImuMissing => "The IMU gives no data. Check its power, SDA and SCL wires.",
        CheckFaults.Moved => "The device moved. Lay it on a table and try again.",
        CheckFaults.GravityWrong => "The accelerometer does not read 1 g at rest. Replace the IMU board.",
        CheckFaults.GyroscopeOffsetLarge => "The gyroscope's offset is too large. Replace the IMU board.",
        CheckFaults.BarometerMissing => "The barometer gives no data. Check its power, SDA and SCL wires.",
        CheckFaults.PressureNoisy => "The pressure is noisy. Keep the vent out of draughts and light, and try again.",
        CheckFaults.MagnetometerMissing => "The magnetometer does not answer. Height does not need it.",
        CheckFaults.NotTurnedEnough => "The device was not turned through every direction. Try again.",
        CheckFaults.FlashFailed => "Settings cannot be stored. Flash the firmware again.",
        CheckFaults.BatteryLow => "The battery is low. Charge it.",
        _ => $"Fault 0x{(int)fault:x}, which this version of aed does not know.",
    };
}
