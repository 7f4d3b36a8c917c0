namespace Aed.Tracking.Radio;

/// <param name="GapM">To the nearest surveyed point.</param>
internal readonly record struct ExpectedSignal(Signature Signature, double GapM);

/// <summary>
/// The signature to expect anywhere on a floor, between the surveyed lines too: ordinary kriging of the nearest calibration
/// points. All transmitters share the weights, and a grid corner is worked out only when someone comes near it.
/// </summary>
internal sealed class SignalField(IEnumerable<CalibrationPoint> points, int transmitterCount)
{
    public const double GridM = 2.5;

    private const double FarthestM = 32;
    private const int Neighbours = 24;
    private const double CorrelationM = 15;
    private const double FacingShare = 0.04;

    // Variances, as shares of the field's own: of one scan, and of a calibration point however often it was scanned.
    private const double ScanNoise = 0.1;
    private const double PlaceNoise = 0.03;

    private readonly NearestIndex<CalibrationPoint> _index = new(points, point => point.At, FarthestM);
    private readonly Dictionary<Viewpoint, ExpectedSignal> _corners = [];
    private readonly SignatureMixer _mixer = new(transmitterCount);

    public ExpectedSignal At(Viewpoint corner)
    {
        if (!_corners.TryGetValue(corner, out var expected))
        {
            _corners[corner] = expected = Interpolate(corner.Cell.Corner(GridM), corner.Facing);
        }

        return expected;
    }

    /// <summary>By distance, and a little more between people who face the same way.</summary>
    private static double Covariance(CalibrationPoint point, PlanPoint place, PlanPoint facing) =>
        Kriging.Correlation(point.At.DistanceM(place) / CorrelationM) * (1 + FacingShare * point.Facing.Dot(facing));

    private ExpectedSignal Interpolate(PlanPoint place, PlanPoint facing)
    {
        var near = _index.Nearest(place, Neighbours);
        var among = new Kriging(near.Count, (row, column) =>
            Covariance(near[row], near[column].At, near[column].Facing)
            + (row == column ? PlaceNoise + ScanNoise / near[row].Scans : 0));
        double[] weights = among.Solve(near.Select(point => Covariance(point, place, facing)));

        // The weight that is left over goes to the neighbourhood's mean.
        double[] meanWeights = among.Solve(Enumerable.Repeat(1.0, near.Count));
        double meanShare = (1 - weights.Sum()) / meanWeights.Sum();
        for (int index = 0; index < near.Count; index++)
        {
            _mixer.Add(near[index].Signature, weights[index] + meanShare * meanWeights[index]);
        }

        return new ExpectedSignal(_mixer.Take(), near.Count > 0 ? near[0].At.DistanceM(place) : FarthestM);
    }
}
