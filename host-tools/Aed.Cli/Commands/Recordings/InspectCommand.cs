using System.CommandLine;
using System.Text.Json.Nodes;
using Aed.Common;
using Aed.Recordings;

namespace Aed.Cli.Commands.Recordings;

internal sealed class InspectCommand : AedCommand
{
    private readonly RecordingInput _input;

    private readonly Option<string> _format = new("--format")
    {
        Description = "For people, or for programs.",
        DefaultValueFactory = _ => "text",
    };

    public InspectCommand()
        : base("inspect", "Say what a recording holds: its format, sensors, rates and gaps.", "aed inspect phyphox-export.zip")
    {
        _format.AcceptOnlyFromAmong("text", "json");
        Options.Add(_format);
        _input = new RecordingInput(this);
        SetAction(Run);
    }

    private static void WriteText(TextWriter output, Recording recording, RecordingOverview overview)
    {
        double durationS = overview.EndS - overview.StartS;
        output.WriteLine($"{"Format",-15} {recording.FormatName}");
        output.WriteLine($"{"Duration",-15} {Spoken.Duration(durationS)}, from {overview.StartS:0.###} s on the file's clock");
        foreach (var (kind, count) in overview.Counts)
        {
            string label = kind switch
            {
                "wifi" => "Wi-Fi",
                "ble" or "gnss" => kind.ToUpperInvariant(),
                _ => char.ToUpperInvariant(kind[0]) + kind[1..].Replace('_', ' '),
            };
            output.WriteLine($"{label,-15} {count} readings{(durationS > 0 ? $", {count / durationS:0.##} a second" : "")}");
        }

        string gaps = overview.Gaps == 0 ? "none" : $"{overview.Gaps}, the longest {Spoken.Duration(overview.LongestGapS)}";
        output.WriteLine($"{$"Gaps over {RecordingOverview.MinGapS} s",-15} {gaps}");
    }

    private static void WriteJson(TextWriter output, Recording recording, RecordingOverview overview) =>
        output.WriteLine(new JsonObject
        {
            ["version"] = 1,
            ["format"] = recording.FormatName,
            ["start_s"] = overview.StartS,
            ["end_s"] = overview.EndS,
            ["readings"] = new JsonObject(
                overview.Counts.Select(count => KeyValuePair.Create(count.Key, (JsonNode?)count.Value))),
            ["gaps"] = overview.Gaps,
            ["longest_gap_s"] = overview.LongestGapS,
        });

    private void Run(ParseResult parsed)
    {
        var recording = _input.Open(parsed);
        var overview = new RecordingOverview();
        foreach (var entry in RecordingInput.WithProgress(
            recording.ReadEntries(), recording, parsed.InvocationConfiguration.Error))
        {
            overview.Add(entry);
        }

        Action<TextWriter, Recording, RecordingOverview> write = parsed.GetValue(_format) == "json" ? WriteJson : WriteText;
        write(parsed.InvocationConfiguration.Output, recording, overview);
    }
}
