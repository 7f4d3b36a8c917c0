using System.CommandLine;
using Aed.Common;

namespace Aed.Cli.Commands.Flashing;

internal sealed class FlashCommand : AedCommand
{
    private const string PortAdvice =
        "Check that the cable carries data, that nothing else has the port open, and on Linux that you are in the dialout group.";

    // The firmware's packages need it, and early builds of 1.15 crash when Bluetooth starts.
    private static readonly Version OldestRuntime = new(1, 17);

    private readonly Option<string?> _port =
        new("--port") { Description = "The board's serial port. Without it, the ports are listed.", HelpName = "PORT" };

    private readonly Option<string?> _image =
        new("--image") { Description = "The built firmware, AedFirmware.bin.", HelpName = "FILE" };

    private readonly Option<string> _target =
        new("--target") { Description = "The nanoFramework runtime to install.", DefaultValueFactory = _ => "ESP32_BLE_REV0" };

    private readonly Option<string?> _runtimeVersion =
        new("--runtime-version") { Description = "Pins the runtime. Without it, the latest.", HelpName = "VERSION" };

    private readonly Option<bool> _keepRuntime = new("--keep-runtime") { Description = "Replaces only the AED firmware." };

    private readonly Option<string> _nanoff =
        new("--nanoff") { Description = "The flashing tool.", HelpName = "PATH", DefaultValueFactory = _ => Nanoff.UsualProgram };

    public FlashCommand()
        : base(
            "flash",
            "Put the nanoFramework runtime and the AED firmware on a board, using nanoff.",
            "aed flash",
            "aed flash --port COM5 --image AedFirmware.bin",
            "aed flash --port /dev/ttyUSB0 --image AedFirmware.bin --keep-runtime")
    {
        foreach (var option in new Option[] { _port, _image, _target, _runtimeVersion, _keepRuntime, _nanoff })
        {
            Options.Add(option);
        }

        SetAction(RunAsync);
    }

    // Every nanoFramework assembly starts with this marker. Checked first, so that a wrong file never reaches the board.
    private static void RequireImage(string path)
    {
        if (!File.Exists(path))
        {
            throw new UserException($"There is no file named {path}. docs/firmware.md says how to build the image.");
        }

        using var file = File.OpenRead(path);
        Span<byte> marker = stackalloc byte[5];
        file.ReadAtLeast(marker, marker.Length, throwOnEndOfStream: false);
        if (!marker.SequenceEqual("NFMRK"u8))
        {
            throw new UserException(
                $"{path} is not a nanoFramework deployment image. Name the AedFirmware.bin that the build wrote.");
        }
    }

    private static string[] PinArguments(string? version)
    {
        if (version is null)
        {
            return [];
        }

        return Version.TryParse(version, out var number) && number >= OldestRuntime
            ? ["--fwversion", version]
            : throw new UserException(
                $"--runtime-version must be a version number from {OldestRuntime} on, as nanoff prints it.");
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var output = parsed.InvocationConfiguration.Output;
        var nanoff = new Nanoff(parsed.GetRequiredValue(_nanoff), output);
        string? port = parsed.GetValue(_port);
        string? image = parsed.GetValue(_image);
        if (port is null && image is null)
        {
            await nanoff.RunAsync(["--listports"], PortAdvice, cancellation);
            await output.WriteLineAsync("Now run: aed flash --port PORT --image AedFirmware.bin");
            return;
        }

        if (port is null || image is null)
        {
            throw new UserException("Flashing needs both --port and --image. 'aed flash' alone lists the ports.");
        }

        RequireImage(image);
        if (!parsed.GetValue(_keepRuntime))
        {
            string[] pin = PinArguments(parsed.GetValue(_runtimeVersion));
            await nanoff.RunAsync(
                ["--update", "--target", parsed.GetRequiredValue(_target), "--serialport", port, .. pin],
                PortAdvice,
                cancellation);
        }

        await nanoff.RunAsync(
            ["--nanodevice", "--deploy", "--serialport", port, "--image", Path.GetFullPath(image)],
            "Press the board's reset button, and try again with --keep-runtime.",
            cancellation);
        await output.WriteLineAsync("Flashed. Find the wearable with 'aed scan'.");
    }
}
