using Aed.Link;

namespace Aed.Station.State;

/// <summary>Which of a wearer's readings is the later. The wearable's own counters are trusted before any clock.</summary>
internal static class ReadingOrder
{
    /// <summary>Each reboot adds one to the boot number, but a reflashed wearable starts from any.</summary>
    public const int MostBootsUnheard = 16;

    /// <summary>Two paths may date one reading differently, but not by this much.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromMinutes(1);

    public static bool Follows(this Reading candidate, Reading known)
    {
        bool couldBeReflashed = !candidate.IsBackfill;
        return (short)(candidate.Boot - known.Boot) switch
        {
            0 => candidate.Sequence > known.Sequence
                || (couldBeReflashed && candidate.MeasuredAt - known.MeasuredAt > ClockSlack),
            > 0 and <= MostBootsUnheard => true,
            < 0 and >= -MostBootsUnheard when !couldBeReflashed => false,
            _ => candidate.MeasuredAt > known.MeasuredAt,
        };
    }
}
