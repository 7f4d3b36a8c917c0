using System.CommandLine;
using Aed.Common;
using Aed.Recordings;

namespace Aed.Cli.Commands.Recordings;

internal sealed class ConvertCommand : AedCommand
{
    private readonly RecordingInput _input;

    private readonly Option<string?> _out = new("--out")
    {
        Description = "The file to write, gzipped if its name ends in .gz. Without it, standard output.",
        HelpName = "FILE",
    };

    public ConvertCommand()
        : base(
            "convert",
            "Write a recording's motion and pressure as AED CSV.",
            "aed convert sensor-logger.zip --out walk.csv.gz",
            "aed convert lab.csv --column time=1:ms --column ax=X:g --column ay=Y:g --column az=Z:g")
    {
        Options.Add(_out);
        _input = new RecordingInput(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var recording = _input.Open(parsed);
        var samples = RecordingInput.WithProgress(recording.ReadSamples(), recording, parsed.InvocationConfiguration.Error);
        if (parsed.GetValue(_out) is not { } path)
        {
            RecordingCsv.Write(parsed.BulkOutput(), samples);
            return;
        }

        AtomicFile.RequireApartFrom(path, recording.Paths);
        RecordingCsv.Save(path, samples);
    }
}
