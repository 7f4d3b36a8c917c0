using NetTopologySuite.Geometries;

namespace Aed.Sites;

/// <summary>A place on the WGS84 ellipsoid.</summary>
internal readonly record struct GeoPoint(double LatitudeDeg, double LongitudeDeg)
{
    private const double EquatorialRadiusM = 6378137;
    private const double EccentricitySquared = 6.69437999014e-3;

    public bool IsValid => Math.Abs(LatitudeDeg) <= 90 && Math.Abs(LongitudeDeg) <= 180;

    /// <summary>The length of a degree northward, here.</summary>
    public double MetresPerDegreeNorth => double.DegreesToRadians(
        Math.Pow(PrimeVerticalRadiusM, 3) * (1 - EccentricitySquared) / (EquatorialRadiusM * EquatorialRadiusM));

    /// <summary>The length of a degree eastward, here.</summary>
    public double MetresPerDegreeEast => double.DegreesToRadians(PrimeVerticalRadiusM * Math.Cos(LatitudeRad));

    private double LatitudeRad => double.DegreesToRadians(LatitudeDeg);

    private double PrimeVerticalRadiusM =>
        EquatorialRadiusM / Math.Sqrt(1 - (EccentricitySquared * Math.Pow(Math.Sin(LatitudeRad), 2)));

    /// <summary>Earth-centred metres, which have no seam at the poles or the date line.</summary>
    public CoordinateZ ToEarthCentred()
    {
        double fromAxisM = PrimeVerticalRadiusM * Math.Cos(LatitudeRad);
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(LongitudeDeg));
        return new CoordinateZ(
            fromAxisM * cos, fromAxisM * sin, PrimeVerticalRadiusM * (1 - EccentricitySquared) * Math.Sin(LatitudeRad));
    }

    /// <summary>The straight line, which is within a millimetre of the ground distance up to 10 km.</summary>
    public double DistanceM(GeoPoint other) => ToEarthCentred().Distance3D(other.ToEarthCentred());
}
