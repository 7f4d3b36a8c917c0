using Aed.Carried.Sensing;

namespace Aed.Carried.Song;

/// <summary>
/// Song's landing counting, for one visit to a stairway. A landing is a dip in the 0.5 to 2 Hz walking power; it counts only if
/// the wearer turns there; and the flight before it went up if the vertical speed was higher on the steps than on the landing.
/// </summary>
internal sealed class LandingCounter
{
    /// <summary>
    /// The paper takes any dip below the mean of the whole walk. Causally there is only the mean of the flights so far.
    /// </summary>
    private const double DipDb = 2;

    private const double ShortestFlightS = 1.5, ShortestDipS = 0.5;

    /// <summary>The paper expects half turns. This admits the quarter turns of square stairwells too.</summary>
    private const double LeastTurnRad = Math.PI / 3;

    /// <summary>A turn begins on the last steps of a flight, up to this long before the dip.</summary>
    private const double EarlyTurnS = 2;

    private const double LeastSpeedDifferenceMps = 0.08;

    private readonly SlidingWindow _headingsRad = new((int)(EarlyTurnS / Moment.DurationS) + 1);
    private Mean _flightsPowerDb, _flightSpeedMps, _dipSpeedMps;
    private double _headingBeforeDipRad;

    /// <summary>Landings up less landings down.</summary>
    public int Landings { get; private set; }

    /// <param name="speedMps">Vertical speed, less the accelerometer's drift.</param>
    public void Add(in Motion motion, double speedMps)
    {
        _headingsRad.Add(motion.HeadingRad ?? 0);
        bool isDip = _flightsPowerDb.Count > 0 && motion.WalkingPowerDb < _flightsPowerDb.Value - DipDb;
        if (!isDip)
        {
            _dipSpeedMps = default;
            _flightsPowerDb = _flightsPowerDb.With(motion.WalkingPowerDb);
            _flightSpeedMps = _flightSpeedMps.With(speedMps);
            _headingBeforeDipRad = _headingsRad.Values[0];
            return;
        }

        _dipSpeedMps = _dipSpeedMps.With(speedMps);
        bool hasTurned = Math.Abs(_headingsRad.Values[^1] - _headingBeforeDipRad) >= LeastTurnRad;
        if (hasTurned && _dipSpeedMps.DurationS >= ShortestDipS && _flightSpeedMps.DurationS >= ShortestFlightS)
        {
            double differenceMps = _flightSpeedMps.Value - _dipSpeedMps.Value;
            if (Math.Abs(differenceMps) >= LeastSpeedDifferenceMps)
            {
                Landings += Math.Sign(differenceMps);
                _flightSpeedMps = default;
            }
        }
    }

    private readonly record struct Mean(double Sum, int Count)
    {
        public double Value => Sum / Count;

        public double DurationS => Count * Moment.DurationS;

        public Mean With(double value) => new(Sum + value, Count + 1);
    }
}
