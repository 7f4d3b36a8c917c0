using System.Text;

namespace Aed.Recordings.Tables;

/// <summary>The units that a column may be in, however they are spelt.</summary>
internal static class Units
{
    public const double StandardGravityMps2 = 9.80665;
    public const double PascalsPerHectopascal = 100;

    private static readonly Unit[] Time =
    [
        new(1, "s", "sec", "secs", "second", "seconds"),
        new(1e-3, "ms", "msec", "millis", "milliseconds"),
        new(1e-6, "us", "usec", "micros", "microseconds"),
        new(1e-9, "ns", "nanos", "nanoseconds"),
    ];

    private static readonly Unit[] Acceleration =
        [new(1, "mps2", "ms2", "ms-2", "mss"), new(StandardGravityMps2, "g"), new(StandardGravityMps2 / 1000, "mg")];

    private static readonly Unit[] AngularRate =
        [new(1, "radps", "rads", "rads-1", "radsec"), new(Math.PI / 180, "dps", "degs", "degps", "degsec", "°s", "os")];

    private static readonly Unit[] MagneticField =
        [new(1, "ut", "microtesla"), new(1e-3, "nt"), new(1e3, "mt"), new(100, "gauss"), new(0.1, "mgauss")];

    private static readonly Unit[] Pressure =
        [new(1, "pa"), new(PascalsPerHectopascal, "hpa", "mbar", "mb"), new(1000, "kpa"), new(3386.389, "inhg")];

    public static double? Scale(Channel channel, string unit)
    {
        var plain = new StringBuilder(unit.ToLowerInvariant()).Replace('²', '2').Replace('µ', 'u').Replace('μ', 'u')
            .Replace('º', '°');
        string key = string.Concat(plain.ToString().Where(c => char.IsLetterOrDigit(c) || c is '-' or '°'));
        return Of(channel).FirstOrDefault(known => known.Spellings.Contains(key))?.Scale;
    }

    /// <summary>
    /// The unit in which a sensor's mean reading has the size that it has on Earth: gravity, the magnetic field or the air's
    /// pressure. An angular rate has no such size, and is taken to be in the unit that phones use.
    /// </summary>
    public static string? Fitting(Channel sensor, double size)
    {
        var (least, most) = sensor switch
        {
            Channel.Ax => (8, 12),
            Channel.Mx => (20, 150),
            Channel.Pressure => (50_000, 110_000),
            _ => (0, double.PositiveInfinity),
        };
        return Of(sensor).FirstOrDefault(unit => size * unit.Scale >= least && size * unit.Scale <= most)?.Spellings[0];
    }

    public static string Choices(Channel channel) => string.Join(", ", Of(channel).Select(unit => unit.Spellings[0]));

    private static Unit[] Of(Channel channel) => channel.Sensor() switch
    {
        Channel.Time => Time,
        Channel.Ax => Acceleration,
        Channel.Gx => AngularRate,
        Channel.Mx => MagneticField,
        _ => Pressure,
    };

    private sealed record Unit(double Scale, params string[] Spellings);
}
