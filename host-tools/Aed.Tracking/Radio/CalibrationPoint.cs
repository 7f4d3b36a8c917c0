namespace Aed.Tracking.Radio;

/// <summary>The fingerprints of one small square, averaged.</summary>
/// <param name="Facing">The mean of their headings as unit vectors.</param>
internal sealed record CalibrationPoint(PlanPoint At, PlanPoint Facing, int Scans, Signature Signature)
{
    private const double SpacingM = 2.5;

    public static List<CalibrationPoint> Of(RadioLayer layer)
    {
        var mixer = new SignatureMixer(layer.Addresses.Length);
        List<CalibrationPoint> points = [];
        foreach (var square in layer.Fingerprints.GroupBy(print => Cell.Of(new PlanPoint(print.XM, print.YM), SpacingM)))
        {
            int scans = square.Count();
            PlanPoint facing = default;
            foreach (var print in square)
            {
                float[] strengthsDb = Array.ConvertAll(print.RssiDbm, rssiDbm => Signature.StrengthOf(rssiDbm, layer.Radio));
                mixer.Add(new Signature(print.Transmitters, strengthsDb), 1.0 / scans);
                facing += print.HeadingDeg is { } degrees
                    ? PlanPoint.Along(double.DegreesToRadians(degrees), 1.0 / scans)
                    : default;
            }

            var centre = new PlanPoint(square.Average(print => print.XM), square.Average(print => print.YM));
            points.Add(new CalibrationPoint(centre, facing, scans, mixer.Take()));
        }

        return points;
    }
}
