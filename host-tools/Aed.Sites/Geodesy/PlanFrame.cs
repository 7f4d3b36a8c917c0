namespace Aed.Sites;

/// <summary>A place in a site's plan coordinates, which all its floors share.</summary>
internal readonly record struct PlanPoint(double XM, double YM);

/// <summary>Ties the plans to the Earth by one point and a direction. Flat, so good for a building and not for a town.</summary>
/// <param name="Origin">Where the plan point At lies.</param>
/// <param name="BearingDeg">The bearing of the plan's y axis, clockwise from true north.</param>
internal sealed record PlanFrame(GeoPoint Origin, PlanPoint At = default, double BearingDeg = 0)
{
    private const double FullCircleDeg = 360;

    public GeoPoint ToWgs84(double xM, double yM)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(BearingDeg));
        double eastM = ((xM - At.XM) * cos) + ((yM - At.YM) * sin);
        double northM = ((yM - At.YM) * cos) - ((xM - At.XM) * sin);
        return new GeoPoint(
            Origin.LatitudeDeg + (northM / Origin.MetresPerDegreeNorth),
            Math.IEEERemainder(Origin.LongitudeDeg + (eastM / Origin.MetresPerDegreeEast), FullCircleDeg));
    }

    public PlanPoint ToPlan(GeoPoint point)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(BearingDeg));
        double eastM = Math.IEEERemainder(point.LongitudeDeg - Origin.LongitudeDeg, FullCircleDeg) * Origin.MetresPerDegreeEast;
        double northM = (point.LatitudeDeg - Origin.LatitudeDeg) * Origin.MetresPerDegreeNorth;
        return new PlanPoint(At.XM + (eastM * cos) - (northM * sin), At.YM + (eastM * sin) + (northM * cos));
    }
}
