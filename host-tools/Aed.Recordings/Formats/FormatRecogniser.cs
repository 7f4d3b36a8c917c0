using Aed.Common;
using Aed.Recordings.Input;

namespace Aed.Recordings.Formats;

/// <summary>Tells the formats apart by what their files start with.</summary>
internal static class FormatRecogniser
{
    public static RecognisedFormat Recognise(string path, ImportOptions options, ImportNotes notes)
    {
        var heads = InputFile.List(path).Select(FileHead.Read).Where(head => head.IsText).ToList();
        if (heads.Count == 0
            || heads.Any(head => head.File.Stem == "workbook" && head.File.Name.EndsWith(".xml", StringComparison.Ordinal)))
        {
            throw new UserException($"{path} holds no text. A recording is CSV or a log; save a spreadsheet as CSV first.");
        }

        if (heads.All(head => head.Lines.All(string.IsNullOrWhiteSpace)))
        {
            throw new UserException($"{path} is empty.");
        }

        var single = heads
            .Select(head => GetSensorDataLog.Recognise(head, notes)
                ?? CompetitionTrace.Recognise(head, notes) ?? XsensExport.Recognise(head, options, notes))
            .OfType<RecognisedFormat>()
            .Take(2)
            .ToList();
        if (single.Count > 1)
        {
            throw SeveralRecordings(single[0].Streams[0].File, single[1].Streams[0].File);
        }

        return single.FirstOrDefault()
            ?? (options.Columns.Count == 0 ? SensorLoggerExport.Recognise(path, heads, notes) : null)
            ?? HeadedTables.Recognise(heads, options, notes)
            ?? throw Unrecognised(path, heads);
    }

    public static UserException SeveralRecordings(InputFile first, InputFile second) =>
        new($"{first.Name} and {second.Name} are separate recordings. Name one of them.");

    private static UserException Unrecognised(string path, List<FileHead> heads)
    {
        if (heads.Any(head => head.Lines[0].Contains("Linear Acceleration", StringComparison.OrdinalIgnoreCase)))
        {
            return new UserException($"{path} holds linear acceleration, which leaves out gravity. Record acceleration with g.");
        }

        string start = heads is [var only]
            ? $" It starts {RowReader.Quote(only.Lines.First(line => !string.IsNullOrWhiteSpace(line)))}."
            : "";
        return new UserException(
            $"{path} has no acceleration or pressure columns that can be recognised.{start} Use headers such as "
            + "time_s, ax_mps2, ay_mps2, az_mps2, pressure_pa, or name the columns, as in --column time=1:s --column ax=2:g.");
    }
}
