namespace Aed.Tracking.Radio;

/// <summary>How well each place explains one scan.</summary>
/// <param name="heardDb">Strengths by transmitter index.</param>
/// <param name="independentReadings">What the scan is worth. Its readings err together, and with those of the scans
/// before.</param>
internal sealed class ScanLikelihood(SignalField field, float[] heardDb, double independentReadings)
{
    /// <summary>Keeps a scan of one or two transmitters, which fits some place exactly, from seeming certain.</summary>
    private const double LeastMismatchDb2 = 200;

    private readonly Dictionary<Viewpoint, double> _corners = [];
    private readonly Dictionary<Viewpoint, double[]> _squares = [];
    private readonly double _energyDb2 = heardDb.Sum(strength => (double)strength * strength);

    public double LogAt(PlanPoint place, double? headingRad)
    {
        var cell = Cell.Of(place, SignalField.GridM);
        var within = (place - cell.Corner(SignalField.GridM)) / SignalField.GridM;
        var view = Viewpoint.Of(cell, headingRad);
        if (!_squares.TryGetValue(view, out var square))
        {
            _squares[view] = square = [LogAt(view), LogAt(view.Moved(1, 0)), LogAt(view.Moved(0, 1)), LogAt(view.Moved(1, 1))];
        }

        return double.Lerp(double.Lerp(square[0], square[1], within.XM), double.Lerp(square[2], square[3], within.XM), within.YM);
    }

    /// <summary>Gaussian errors of unknown size, so no noise level needs tuning to a site.</summary>
    private double LogAt(Viewpoint corner)
    {
        if (!_corners.TryGetValue(corner, out double logLikelihood))
        {
            var expected = field.At(corner);
            double mismatchDb2 = _energyDb2 - 2 * expected.Dot(heardDb) + expected.EnergyDb2;
            _corners[corner] = logLikelihood = -independentReadings / 2 * Math.Log(mismatchDb2 + LeastMismatchDb2);
        }

        return logLikelihood;
    }
}
