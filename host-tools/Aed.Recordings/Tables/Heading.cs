using System.Text.RegularExpressions;

namespace Aed.Recordings.Tables;

/// <summary>What a header cell says: "Gyroscope X (deg/s)", "gx_radps" and "gyro_x [dps]" all name Gx and a unit.</summary>
internal sealed partial record Heading(Channel Channel, string? Unit)
{
    public static Heading? Parse(string cell)
    {
        var bracketed = BracketedUnit().Match(cell);
        if (bracketed.Success)
        {
            return ChannelOf(bracketed.Groups["name"].Value) is { } named
                ? new Heading(named, bracketed.Groups["unit"].Value)
                : null;
        }

        // A suffix counts only if it is a known unit, so "ax_filtered" stays an unknown column.
        for (int split = cell.Length - 1; split > 0; split--)
        {
            if (IsWordStart(cell, split)
                && ChannelOf(cell[..split]) is { } channel
                && Units.Scale(channel, cell[split..]) is not null)
            {
                return new Heading(channel, cell[split..]);
            }
        }

        return ChannelOf(cell) is { } bare ? new Heading(bare, null) : null;
    }

    /// <summary>The sensor that a word such as "acc" or "Gyroscope" names, as its first channel.</summary>
    public static Channel? SensorNamed(string word)
    {
        const int ShortestName = 3;
        var sensor = word.Length < ShortestName ? null : ChannelOf($"{word}x") ?? ChannelOf(word);
        return sensor is Channel.Ax or Channel.Gx or Channel.Mx or Channel.Pressure ? sensor : null;
    }

    // "time_s" and "timeMs" end in a unit. "ts" and "timestamps" do not.
    private static bool IsWordStart(string cell, int index) =>
        !char.IsLetterOrDigit(cell[index - 1]) || (char.IsLower(cell[index - 1]) && char.IsUpper(cell[index]));

    private static Channel? ChannelOf(string name)
    {
        const int LongestName = 60;
        var match = ChannelName()
            .Match(name.Length > LongestName ? "" : string.Concat(name.ToLowerInvariant().Where(char.IsLetterOrDigit)));
        if (!match.Success)
        {
            return null;
        }

        if (!match.Groups["axis"].Success)
        {
            return match.Groups["time"].Success ? Channel.Time : Channel.Pressure;
        }

        var first = match.Groups["acceleration"].Success ? Channel.Ax : match.Groups["rate"].Success ? Channel.Gx : Channel.Mx;
        return first + (match.Groups["axis"].Value[0] - 'x');
    }

    [GeneratedRegex(@"^(?<name>.+?)\s*[(\[](?<unit>[^()\[\]]*)[)\]]$")]
    private static partial Regex BracketedUnit();

    [GeneratedRegex("""
        ^( (?<time>t|ts|times?|timestamps?|datetime|epoch|unixtime|elapsed|elapsedtime)
         | (pressure|press|bar|baro|barometer|airpressure)
         | ( (?<acceleration>a|acc|accel|acceleration|accelerometer)
           | (?<rate>g|gyr|gyro|gyroscope|angularrate|angularvelocity|rotationrate)
           | (m|mag|magn|magnetometer|magneticfield) ) (?<axis>[xyz]) )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex ChannelName();
}
