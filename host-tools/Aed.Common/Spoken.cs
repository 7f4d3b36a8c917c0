namespace Aed.Common;

/// <summary>Quantities as a person would read them.</summary>
internal static class Spoken
{
    public static string Duration(double seconds) => (long)Math.Round(seconds) switch
    {
        < 60 => $"{seconds:0.#} s",
        < 3600 and var whole => $"{whole / 60} min {whole % 60} s",
        var whole => $"{whole / 3600} h {whole / 60 % 60} min",
    };

    /// <summary>Signed, to the centimetre, without the unit.</summary>
    public static string Height(double heightM) => $"{heightM:+0.00;-0.00;0.00}";
}
