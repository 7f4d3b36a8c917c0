using System.Text.RegularExpressions;
using Aed.Common;
using Aed.Recordings.Input;
using Aed.Recordings.Tables;

namespace Aed.Recordings.Formats;

/// <summary>Xsens MT Manager text: "//" comments, then a packet counter with SI values.</summary>
internal static partial class XsensExport
{
    // The magnetometer is left out: Xsens scales it to the local field, not to µT.
    private static readonly Dictionary<string, Channel> Channels = new()
    {
        ["Acc_X"] = Channel.Ax,
        ["Acc_Y"] = Channel.Ay,
        ["Acc_Z"] = Channel.Az,
        ["Gyr_X"] = Channel.Gx,
        ["Gyr_Y"] = Channel.Gy,
        ["Gyr_Z"] = Channel.Gz,
        ["Pressure"] = Channel.Pressure,
    };

    public static RecognisedFormat? Recognise(FileHead head, ImportOptions options, ImportNotes notes)
    {
        var comments = head.Lines.Where(line => line.TrimStart('"').StartsWith("//", StringComparison.Ordinal)).ToList();
        if (comments.Count == 0
            || TableHead.Find(
                head, cells => cells.Intersect(Channels.Keys, StringComparer.OrdinalIgnoreCase).Count()) is not { } table
            || table.IndexOf("Acc_X") < 0)
        {
            return null;
        }

        double rateHz = options.RateHz ?? StatedRateHz(comments)
            ?? throw new UserException(
                $"{head.File.Name} is an Xsens export that does not state its sample rate. Add --rate HZ.");
        int counter = Math.Max(table.IndexOf("Counter"), table.IndexOf("PacketCounter"));
        var columns = Channels
            .Where(known => table.IndexOf(known.Key) >= 0)
            .ToDictionary(known => known.Value, known => new Column(table.IndexOf(known.Key), 1));
        var clock = counter >= 0 ? RowClocks.Counter(counter, rateHz) : RowClocks.Even(rateHz);
        return new RecognisedFormat("Xsens export", [new SensorTable(table, clock, columns).ToStream(notes)]);
    }

    private static double? StatedRateHz(List<string> comments) =>
        comments.Select(line => Rate().Match(line)).FirstOrDefault(match => match.Success) is { } stated
        && NumberText.TryParse(stated.Groups["hz"].Value.Replace(',', '.'), false, out double rateHz) && rateHz > 0
            ? rateHz
            : null;

    [GeneratedRegex(@"(sample|update) rate:\s*(?<hz>[\d.,]+)\s*hz", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();
}
