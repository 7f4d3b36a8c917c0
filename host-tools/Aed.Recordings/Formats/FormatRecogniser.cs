using Aed.Common;
using Aed.Recordings.Input;

namespace Aed.Recordings.Formats;

/// <summary>Tells the formats apart by what their files start with.</summary>
internal static class FormatRecogniser
{
    public static RecognisedFormat Recognise(
        string path, IReadOnlyList<InputFile> files, ImportOptions options, ImportNotes notes)
    {
        var heads = ReadHeads(path, files);
        var logs = heads
            .Select(head => GetSensorDataLog.Recognise(head, notes)
                ?? CompetitionTrace.Recognise(head, notes)
                ?? XsensExport.Recognise(head, options, notes))
            .OfType<RecognisedFormat>()
            .Take(2)
            .ToList();
        if (logs is [var first, var second])
        {
            throw SeveralRecordings(first.Streams[0].File, second.Streams[0].File);
        }

        bool hasMappings = options.Columns.Count > 0;
        if (logs is [var log] && hasMappings)
        {
            notes.Once($"--column was not used: the format ({log.Name}) has fixed columns.");
        }

        return logs.FirstOrDefault()
            ?? (hasMappings ? null : SensorLoggerExport.Recognise(path, heads, notes))
            ?? new HeadedTables(options, notes).Recognise(heads)
            ?? throw Unrecognised(path, heads);
    }

    public static UserException SeveralRecordings(InputFile first, InputFile second) =>
        new($"{first.Name} and {second.Name} are separate recordings. Name one of them.");

    private static List<FileHead> ReadHeads(string path, IReadOnlyList<InputFile> files)
    {
        var heads = files.Select(FileHead.Read).Where(head => head.IsText).ToList();
        bool isSpreadsheet = files.Any(file => Path.GetFileName(file.Name) is "workbook.xml" or "mimetype");
        if (isSpreadsheet || (heads.Count == 0 && files.Count > 0))
        {
            throw new UserException($"{path} holds no text. A recording is CSV or a log; save a spreadsheet as CSV first.");
        }

        return heads.TrueForAll(head => head.Lines.All(string.IsNullOrWhiteSpace))
            ? throw new UserException($"{path} is empty.")
            : heads;
    }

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
