namespace Aed.Tracking.Radio;

/// <summary>The fingerprints of one small square, averaged.</summary>
internal sealed record CalibrationPoint(PlanPoint At, int Scans, Signature Signature)
{
    private const double SpacingM = 2.5;

    public static List<CalibrationPoint> Of(RadioLayer layer)
    {
        var mixer = new SignatureMixer(layer.Addresses.Length);
        List<CalibrationPoint> points = [];
        foreach (var square in layer.Fingerprints.GroupBy(print => Cell.Of(new PlanPoint(print.XM, print.YM), SpacingM)))
        {
            int scans = square.Count();
            foreach (var print in square)
            {
                float[] strengthsDb = Array.ConvertAll(print.RssiDbm, rssiDbm => Signature.StrengthOf(rssiDbm));
                mixer.Add(new Signature(print.Transmitters, strengthsDb), 1.0 / scans);
            }

            var centre = new PlanPoint(square.Average(print => print.XM), square.Average(print => print.YM));
            points.Add(new CalibrationPoint(centre, scans, mixer.Take()));
        }

        return points;
    }
}
