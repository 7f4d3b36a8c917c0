using Aed.Recordings;
using Aed.Tracking.Fusion;

namespace Aed.Tracking.Radio;

/// <summary>A scan's fix on one floor.</summary>
/// <param name="Similarity">Between the scan and the best calibration point: 1 if alike, 0 with no transmitter in common.</param>
internal sealed record RadioMatch(Fix Fix, double Similarity);

/// <summary>Jäger's naive-Bayes fingerprinting for one radio on one floor, interpolating the three likeliest points.</summary>
internal sealed class Fingerprinter
{
    private const int Neighbours = 3;
    private const int StrongestConsulted = 5;

    /// <summary>One spread for all: a survey on foot leaves too few scans at a point to estimate its own.</summary>
    private const double StrengthSigmaDb = 45;

    private const double WifiSigmaM = 4;
    private const double BleSigmaM = 8;
    private const double WifiIndependentReadings = 13;
    private const double BleIndependentReadings = 5;

    /// <summary>
    /// Jäger's accuracy factor rises with the transmitters heard, to this at five. The paper's 0.3 goes with fixes 3 m off,
    /// from a survey made standing; a survey on foot gives twice that error.
    /// </summary>
    private const double BestAccuracy = 0.15;
    private const double TransmittersForBestAccuracy = 5;

    private readonly bool _hasWalls;
    private readonly RadioKind _radio;
    private readonly Dictionary<string, int> _transmitters;
    private readonly List<CalibrationPoint>?[] _pointsHearing;
    private readonly SignalField _field;

    /// <param name="hasWalls">Whether a plan keeps guesses out of the places that nobody could survey.</param>
    public Fingerprinter(RadioLayer layer, bool hasWalls = false)
    {
        _hasWalls = hasWalls;
        _radio = layer.Radio;
        _transmitters = layer.Addresses.Index().ToDictionary(address => address.Item, address => address.Index);
        var points = CalibrationPoint.Of(layer);
        _field = new SignalField(points, layer.Addresses.Length);
        _pointsHearing = new List<CalibrationPoint>?[layer.Addresses.Length];
        foreach (var point in points)
        {
            foreach (int transmitter in point.Signature.Transmitters)
            {
                (_pointsHearing[transmitter] ??= []).Add(point);
            }
        }
    }

    /// <summary>Null if the scan holds no transmitter that was heard on this floor.</summary>
    public RadioMatch? Match(RadioScan scan)
    {
        var heardDb = new float[_transmitters.Count];
        List<int> heard = [];
        double scanEnergyDb2 = 0;
        foreach (var (address, rssiDbm) in scan.RssiDbm)
        {
            float strengthDb = Signature.StrengthOf(rssiDbm, _radio);
            scanEnergyDb2 += strengthDb * strengthDb;
            if (strengthDb > 0 && _transmitters.TryGetValue(address, out int transmitter))
            {
                heardDb[transmitter] = strengthDb;
                heard.Add(transmitter);
            }
        }

        var likeliest = Likeliest(heard, heardDb);
        if (likeliest.Count == 0)
        {
            return null;
        }

        WeightedMean place = default;
        foreach (var (point, logLikelihood) in likeliest)
        {
            place.Add(point.At, Math.Exp(logLikelihood - likeliest[0].LogLikelihood));
        }

        var best = likeliest[0].Point.Signature;
        var fix = FixAt(place.Centre, scan, heardDb, Math.Min(1, heard.Count / TransmittersForBestAccuracy));
        return new RadioMatch(fix, best.Dot(heardDb) / Math.Sqrt(best.EnergyDb2 * scanEnergyDb2));
    }

    /// <summary>Independent Gaussians, less a term that is the same for every point.</summary>
    private static double LogLikelihood(Signature expected, float[] heardDb) =>
        (2 * expected.Dot(heardDb) - expected.EnergyDb2) / (2 * StrengthSigmaDb * StrengthSigmaDb);

    /// <summary>
    /// Only points that hear one of the scan's strongest transmitters are tried, so a larger map costs no more.
    /// </summary>
    private List<(CalibrationPoint Point, double LogLikelihood)> Likeliest(List<int> heard, float[] heardDb) => [.. heard
        .OrderByDescending(transmitter => heardDb[transmitter])
        .Take(StrongestConsulted)
        .SelectMany(transmitter => _pointsHearing[transmitter] ?? [])
        .Distinct()
        .Select(point => (point, Log: LogLikelihood(point.Signature, heardDb)))
        .OrderByDescending(candidate => candidate.Log)
        .Take(Neighbours)];

    private Fix FixAt(PlanPoint place, RadioScan scan, float[] heardDb, double coverage)
    {
        var (source, sigmaM, readings) = _radio == RadioKind.Wifi
            ? (FixSource.Wifi, WifiSigmaM, WifiIndependentReadings)
            : (FixSource.Ble, BleSigmaM, BleIndependentReadings);
        return new Fix(scan.TimeS, source, place, sigmaM / Math.Sqrt(coverage), BestAccuracy * coverage)
        {
            AgeS = scan.AgeS,
            LeadM = Fingerprint.LeadM,
            LogLikelihood = new ScanLikelihood(_field, heardDb, readings * coverage, _hasWalls).LogAt,
        };
    }
}
