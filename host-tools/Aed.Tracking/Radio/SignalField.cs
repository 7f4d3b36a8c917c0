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

    // Variances, as shares of the field's own: of one scan, and of a calibration point however often it was scanned.
    private const double ScanNoise = 0.1;
    private const double PlaceNoise = 0.03;

    private readonly ILookup<Cell, CalibrationPoint> _index = points.ToLookup(point => Cell.Of(point.At, IndexCellM));
    private readonly Dictionary<Cell, Signature> _corners = [];
    private readonly SignatureMixer _mixer = new(transmitterCount);

    public Signature At(Cell corner)
    {
        if (!_corners.TryGetValue(corner, out var signature))
        {
            _corners[corner] = signature = Interpolate(corner.Corner(GridM));
        }

        return signature;
    }

    /// <summary>Matérn 3/2.</summary>
    private static double Correlation(PlanPoint a, PlanPoint b)
    {
        double scaled = Math.Sqrt(3) * a.DistanceM(b) / CorrelationM;
        return (1 + scaled) * Math.Exp(-scaled);
    }

    private Signature Interpolate(PlanPoint place)
    {
        var near = Nearest(place);
        if (near.Count > 0)
        {
            var among = new Cholesky(near.Count, (row, column) => row == column
                ? 1 + PlaceNoise + ScanNoise / near[row].Scans
                : Correlation(near[row].At, near[column].At));
            double[] weights = among.Solve(near.Select(point => Correlation(point.At, place)));
            double[] meanWeights = among.Solve(Enumerable.Repeat(1.0, near.Count));
            double meanShare = (1 - weights.Sum()) / meanWeights.Sum();
            for (int index = 0; index < near.Count; index++)
            {
                _mixer.Add(near[index].Signature, weights[index] + meanShare * meanWeights[index]);
            }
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
