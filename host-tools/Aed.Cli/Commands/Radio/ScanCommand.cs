using System.CommandLine;
using Aed.Common;
using Aed.Link.Wearables;

namespace Aed.Cli.Commands.Radio;

internal sealed class ScanCommand : AedCommand
{
    private readonly RadioOptions _radio = new();
    private readonly SecondsOption _seconds = new("How long to listen.");

    public ScanCommand()
        : base(
            "scan", "List the wearables in Bluetooth range, nearest first.", "aed scan", "aed scan --seconds 20 --adapter hci1")
    {
        Options.Add(_seconds);
        _radio.AddForListeningTo(this);
        SetAction(RunAsync);
    }

    public static UserException NothingFound(string what) => new(
        $"Found {what}. Move the device to wake it. A wearable is silent while another computer is connected to it.");

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var radio = await _radio.OpenAsync(parsed, cancellation);
        var found = await WearableSurvey.RunAsync(radio, _seconds.Of(parsed), _ => false, cancellation);
        found = found.FindAll(new WearableFilter(_radio.Wearables(parsed)).MayAllow);
        if (found.Count == 0)
        {
            throw NothingFound("no wearable");
        }

        var output = parsed.InvocationConfiguration.Output;
        output.WriteLine($"{"Name",-10} {"Address",-18} Signal");
        foreach (var sighting in found)
        {
            string signal = sighting.RssiDbm is { } dbm ? $"{dbm} dBm" : "connected";
            output.WriteLine($"{DeviceReport.Printable(sighting.Name ?? "?"),-10} {sighting.Address,-18} {signal}");
        }
    }
}
