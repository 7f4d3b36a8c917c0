namespace Aed.Tracking.Radio;

/// <summary>
/// The signature to expect anywhere on a floor, between the surveyed lines too: ordinary kriging of the nearest calibration
/// points. All transmitters share the weights, and a grid corner is worked out only when someone comes near it.
/// </summary>
internal sealed class SignalField(IEnumerable<CalibrationPoint> points, int transmitterCount)
{
    public const double GridM = 2.5;

    private const double IndexCellM = 8;
    private const int FarthestCells = 4;
    private const int Neighbours = 24;
    private const double CorrelationM = 15;
    private const double FacingShare = 0.04;

    // Variances, as shares of the field's own: of one scan, and of a calibration point however often it was scanned.
    private const double ScanNoise = 0.1;
    private const double PlaceNoise = 0.03;

    private readonly ILookup<Cell, CalibrationPoint> _index = points.ToLookup(point => Cell.Of(point.At, IndexCellM));
    private readonly Dictionary<Viewpoint, Signature> _corners = [];
    private readonly SignatureMixer _mixer = new(transmitterCount);

    public Signature At(Viewpoint corner)
    {
        if (!_corners.TryGetValue(corner, out var signature))
        {
            _corners[corner] = signature = Interpolate(corner.Cell.Corner(GridM), corner.Facing);
        }

        return signature;
    }

    /// <summary>Matérn 3/2 in distance, and a little more between people who face the same way.</summary>
    private static double Covariance(CalibrationPoint point, PlanPoint place, PlanPoint facing)
    {
        double scaled = Math.Sqrt(3) * point.At.DistanceM(place) / CorrelationM;
        return (1 + scaled) * Math.Exp(-scaled) * (1 + FacingShare * point.Facing.Dot(facing));
    }

    private Signature Interpolate(PlanPoint place, PlanPoint facing)
    {
        var near = Nearest(place);
        var among = new Cholesky(near.Count, (row, column) =>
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

        return _mixer.Take();
    }

    private List<CalibrationPoint> Nearest(PlanPoint place)
    {
        List<CalibrationPoint> near = [];
        for (int reach = 1; reach <= FarthestCells && near.Count < Neighbours; reach++)
        {
            near = [.. Cell.Of(place, IndexCellM).Around(reach)
                .SelectMany(cell => _index[cell])
                .Where(point => point.At.DistanceM(place) < reach * IndexCellM)];
        }

        return [.. near.OrderBy(point => point.At.DistanceM(place)).Take(Neighbours)];
    }
}
