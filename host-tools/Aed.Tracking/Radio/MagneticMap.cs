using System.Numerics;

namespace Aed.Tracking.Radio;

/// <summary>The field to expect at a place, along the plan's x and y and up.</summary>
/// <param name="VarianceUt2">Along each axis: small on a surveyed line, and the floor's whole variance far from any.</param>
internal readonly record struct ExpectedField(Vector3 MeanUt, float VarianceUt2);

/// <summary>
/// One floor's magnetic field, which its steel bends differently every few metres: a Gaussian process through the survey's
/// readings. A grid square is worked out only when someone comes near it.
/// </summary>
internal sealed class MagneticMap
{
    private const double GridM = 1;
    private const double SpacingM = 2;
    private const int Neighbours = 12;
    private const double FarthestM = 12;
    private const double CorrelationM = 8;

    /// <summary>The variance of a reading, as a share of the field's own: the surveyor's place is a little off.</summary>
    private const double Noise = 0.4;
    private const double LeastVarianceUt2 = 4;

    private readonly NearestIndex<(PlanPoint At, Vector3 AnomalyUt)> _index;
    private readonly Dictionary<Cell, ExpectedField> _squares = [];
    private readonly Vector3 _usualUt;
    private readonly double _varianceUt2;

    public MagneticMap(MagneticLayer layer)
    {
        _usualUt = MeanUt(layer.Readings);
        _varianceUt2 = Math.Max(
            LeastVarianceUt2, layer.Readings.Average(reading => Vector3.DistanceSquared(reading.FieldUt, _usualUt)) / 3);
        var points = layer.Readings
            .GroupBy(reading => Cell.Of(new PlanPoint(reading.XM, reading.YM), SpacingM))
            .Select(square => (
                At: new PlanPoint(square.Average(reading => reading.XM), square.Average(reading => reading.YM)),
                AnomalyUt: MeanUt([.. square]) - _usualUt));
        _index = new(points, point => point.At, FarthestM);
    }

    public ExpectedField At(PlanPoint place)
    {
        var cell = Cell.Of(place, GridM);
        if (!_squares.TryGetValue(cell, out var expected))
        {
            _squares[cell] = expected = Interpolate(cell.Centre(GridM));
        }

        return expected;
    }

    private static Vector3 MeanUt(MagneticReading[] readings) =>
        readings.Aggregate(Vector3.Zero, (sum, reading) => sum + reading.FieldUt) / readings.Length;

    private static double Correlation(PlanPoint first, PlanPoint second) =>
        Kriging.Correlation(first.DistanceM(second) / CorrelationM);

    private ExpectedField Interpolate(PlanPoint place)
    {
        var near = _index.Nearest(place, Neighbours);
        var among = new Kriging(
            near.Count, (row, column) => Correlation(near[row].At, near[column].At) + (row == column ? Noise : 0));
        double[] correlations = [.. near.Select(point => Correlation(point.At, place))];
        double[] weights = among.Solve(correlations);
        var meanUt = _usualUt;
        double unexplained = 1 + Noise;
        for (int index = 0; index < near.Count; index++)
        {
            meanUt += near[index].AnomalyUt * (float)weights[index];
            unexplained -= weights[index] * correlations[index];
        }

        return new ExpectedField(meanUt, (float)(unexplained * _varianceUt2 / (1 + Noise)));
    }
}
