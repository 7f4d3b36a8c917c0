namespace Aed.Link.Streams;

/// <summary>
/// Turns one boot's uptime into the host's time. A frame can be late but never early, so the clock follows the least
/// delayed frames. The two clocks drift apart, so past times are interpolated.
/// </summary>
internal sealed class DeviceClock
{
    private const double WorstDrift = 0.03;
    private const double JitterS = 1;
    private const double MarkSpacingS = 30;
    private const int MaxMarks = 256;

    // The last is the present estimate; the others are earlier ones, oldest first.
    private readonly List<Mark> _marks = [];

    public void Note(double uptimeS, double heardAtS)
    {
        double offsetS = heardAtS - uptimeS;
        if (_marks is [.., var last])
        {
            if (uptimeS < last.UptimeS)
            {
                return;
            }

            offsetS = Math.Min(offsetS, last.OffsetS + (WorstDrift * (uptimeS - last.UptimeS)));
            if (_marks is [.., var previous, _] && last.UptimeS - previous.UptimeS < MarkSpacingS)
            {
                _marks.RemoveAt(_marks.Count - 1);
            }
            else if (_marks.Count == MaxMarks)
            {
                _marks.RemoveAt(0);
            }
        }

        _marks.Add(new Mark(uptimeS, offsetS));
    }

    public double ToHostS(double uptimeS)
    {
        int next = _marks.Count - 1;
        while (next > 0 && _marks[next - 1].UptimeS >= uptimeS)
        {
            next--;
        }

        var after = _marks[next];
        if (next == 0 || uptimeS >= after.UptimeS)
        {
            return uptimeS + after.OffsetS;
        }

        // More than drift can explain means that the host's clock stood still, as a sleeping laptop's does.
        var before = _marks[next - 1];
        double spanS = after.UptimeS - before.UptimeS;
        return Math.Abs(after.OffsetS - before.OffsetS) > (WorstDrift * spanS) + JitterS
            ? uptimeS + after.OffsetS
            : uptimeS + double.Lerp(before.OffsetS, after.OffsetS, (uptimeS - before.UptimeS) / spanS);
    }

    private readonly record struct Mark(double UptimeS, double OffsetS);
}
