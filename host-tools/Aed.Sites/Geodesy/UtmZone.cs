namespace Aed.Sites;

/// <summary>A Universal Transverse Mercator zone, which is what surveyed plans usually come in.</summary>
internal sealed record UtmZone(int Number, bool IsSouthern)
{
    private const double FalseEastingM = 500_000;
    private const double FalseNorthingM = 10_000_000;
    private const double CentralScale = 0.9996;

    // Krüger's series in the third flattening of WGS84, good to a millimetre.
    private const double N = 1 / ((2 * 298.257223563) - 1);
    private const double RectifyingRadiusM = 6378137 / (1 + N) * (1 + (N * N / 4));

    private static readonly double[] ToSphere =
        [(N / 2) - (2 * N * N / 3) + (37 * N * N * N / 96), (N * N / 48) + (N * N * N / 15), 17 * N * N * N / 480];

    private static readonly double[] ToLatitude =
        [(2 * N) - (2 * N * N / 3) - (2 * N * N * N), (7 * N * N / 3) - (8 * N * N * N / 5), 56 * N * N * N / 15];

    /// <summary>Zones on WGS84, and on ETRS89 and NAD83, which lie within two metres of it.</summary>
    public static UtmZone? FromEpsg(int code) => code switch
    {
        (>= 32601 and <= 32660) or (>= 25828 and <= 25838) or (>= 26901 and <= 26923) =>
            new UtmZone(code % 100, IsSouthern: false),
        >= 32701 and <= 32760 => new UtmZone(code % 100, IsSouthern: true),
        _ => null,
    };

    public GeoPoint ToWgs84(PlanPoint point)
    {
        double north = (point.YM - (IsSouthern ? FalseNorthingM : 0)) / (CentralScale * RectifyingRadiusM);
        double east = (point.XM - FalseEastingM) / (CentralScale * RectifyingRadiusM);
        double sphereNorth = north - Series(ToSphere, order => Math.Sin(order * north) * Math.Cosh(order * east));
        double sphereEast = east - Series(ToSphere, order => Math.Cos(order * north) * Math.Sinh(order * east));
        double conformalRad = Math.Asin(Math.Sin(sphereNorth) / Math.Cosh(sphereEast));
        double latitudeRad = conformalRad + Series(ToLatitude, order => Math.Sin(order * conformalRad));
        double centralMeridianDeg = (6 * Number) - 183;
        return new GeoPoint(
            double.RadiansToDegrees(latitudeRad),
            centralMeridianDeg + double.RadiansToDegrees(Math.Atan2(Math.Sinh(sphereEast), Math.Cos(sphereNorth))));
    }

    /// <summary>Grid north is up to three degrees off true north, which the frame takes in.</summary>
    public PlanFrame FrameAt(PlanPoint point)
    {
        var origin = ToWgs84(point);
        var gridNorth = new PlanFrame(origin).ToPlan(ToWgs84(point with { YM = point.YM + 1 }));
        return new PlanFrame(origin, point, double.RadiansToDegrees(Math.Atan2(gridNorth.XM, gridNorth.YM)));
    }

    private static double Series(double[] coefficients, Func<int, double> term) =>
        coefficients.Select((coefficient, index) => coefficient * term(2 * (index + 1))).Sum();
}
