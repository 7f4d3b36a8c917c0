using System.CommandLine;
using Aed.Firmware.Protocol;

namespace Aed.Cli.Commands.Radio;

internal sealed class DeviceCommand : AedCommand
{
    public DeviceCommand()
        : base("device", "Inspect, test, calibrate and set up one wearable.", "aed device info", "aed device self-test")
    {
        Subcommands.Add(new InfoCommand());
        Subcommands.Add(new SelfTestCommand());
        Subcommands.Add(new CalibrateCommand());
        Subcommands.Add(new DeviceSettingsCommand());
        Subcommands.Add(new SleepCommand());
    }

    private sealed class InfoCommand() : WearableCommand(
        "info", "Show a wearable's chips, battery, settings and height. Needs no pairing.", "aed device info --wearable AED-3F2A")
    {
        protected override Work Plan(ParseResult parsed) => DeviceReport.WriteInfoAsync;
    }

    private sealed class SelfTestCommand() : WearableCommand(
        "self-test",
        "Check the sensors, flash and battery, and sound the buzzer. Lay the device still first.",
        "aed device self-test")
    {
        protected override Work Plan(ParseResult parsed) =>
            (wearable, output, cancellation) => SensorChecks.RunAsync(wearable, SensorCheck.SelfTest, output, cancellation);
    }

    private sealed class SleepCommand() : WearableCommand(
        "sleep",
        "Tell a wearable that it has been taken off. It sleeps once it lies still, and wakes when moved.",
        "aed device sleep")
    {
        protected override Work Plan(ParseResult parsed) => async (wearable, output, cancellation) =>
        {
            await wearable.SendAsync(ControlWrite.Sleep(), cancellation);
            output.WriteLine($"Wearable {wearable.Id} will sleep once it lies still.");
        };
    }

    private sealed class CalibrateCommand : WearableCommand
    {
        private readonly Argument<string> _sensor = new Argument<string>("sensor")
        {
            Description = "The gyroscope takes 3 s lying still; the magnetometer takes 20 s of turning.",
            DefaultValueFactory = _ => "gyroscope",
        }.AcceptOnlyFromAmong("gyroscope", "magnetometer");

        public CalibrateCommand()
            : base(
                "calibrate", "Measure a sensor's offsets and store them in the wearable.", "aed device calibrate magnetometer") =>
            Arguments.Add(_sensor);

        protected override Work Plan(ParseResult parsed)
        {
            var check =
                parsed.GetValue(_sensor) == "gyroscope" ? SensorCheck.CalibrateGyroscope : SensorCheck.CalibrateMagnetometer;
            return (wearable, output, cancellation) => SensorChecks.RunAsync(wearable, check, output, cancellation);
        }
    }
}
