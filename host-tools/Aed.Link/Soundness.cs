namespace Aed.Link;

/// <summary>One value that the log or the page could not hold must not stop them for everyone else.</summary>
internal static class Soundness
{
    private const int MaxWearerIdLength = 64;

    public static bool IsWearerId(string? id) => id is { Length: > 0 and <= MaxWearerIdLength } && !id.Any(char.IsControl);

    public static bool IsSound(this WearerEvent? heard) => IsWearerId(heard?.WearerId) && heard switch
    {
        Reading reading => reading is { Sequence: >= 0, Steps: >= 0 } && Enum.IsDefined(reading.Activity)
            && double.IsFinite(reading.HeightM + reading.SigmaM + reading.UptimeS + reading.MotionlessS),
        Stride stride => double.IsFinite(stride.LengthM + stride.TurnRad),
        RawSample raw => double.IsFinite(raw.UptimeS + raw.AccelerationMps2.Length() + raw.AngularRateRadps.Length()
            + (raw.MagneticFieldUt?.Length() ?? 0) + (raw.PressurePa ?? 0)),
        _ => true,
    };
}
