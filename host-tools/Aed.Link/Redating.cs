namespace Aed.Link;

/// <summary>Moves what was dated by a clock that is, or was, ahead of this computer's.</summary>
internal static class Redating
{
    /// <summary>Stops at the earliest moment that there is, which also stands for "never".</summary>
    public static DateTimeOffset Less(this DateTimeOffset moment, TimeSpan step) =>
        new(Math.Max(0, moment.UtcTicks - step.Ticks), TimeSpan.Zero);

    public static T SetBack<T>(this T heard, TimeSpan step)
        where T : WearerEvent
    {
        var moved = (WearerEvent)heard with { HeardAt = heard.HeardAt.Less(step) };
        return (T)(moved is Reading reading ? reading with { MeasuredAt = reading.MeasuredAt.Less(step) } : moved);
    }
}
