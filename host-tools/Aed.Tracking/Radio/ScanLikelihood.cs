namespace Aed.Tracking.Radio;

/// <summary>How well each place explains one scan.</summary>
/// <param name="heardDb">Strengths by transmitter index.</param>
/// <param name="independentReadings">What the scan is worth, given that its readings err together.</param>
internal sealed class ScanLikelihood(SignalField field, float[] heardDb, double independentReadings, bool hasWalls)
{
    /// <summary>Keeps a scan of one or two transmitters, which fits some place exactly, from seeming certain.</summary>
    private const double LeastMismatchDb2 = 200;

    /// <summary>Farther from the survey the field is a guess, and where no walls hold guesses back, some will fit.</summary>
    private const double TrustedGapM = 3;

    /// <summary>So a match counts as twice as poor this much farther on.</summary>
    private const double DoublingGapM = 15;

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
            var (expected, gapM) = field.At(corner);
            double mismatchDb2 = _energyDb2 - 2 * expected.Dot(heardDb) + expected.EnergyDb2;
            double extrapolation = hasWalls ? 1 : 1 + Math.Pow(Math.Max(0, gapM - TrustedGapM) / DoublingGapM, 2);
            logLikelihood = -independentReadings / 2 * Math.Log((mismatchDb2 + LeastMismatchDb2) * extrapolation);
            _corners[corner] = logLikelihood;
        }

        return logLikelihood;
    }
}
