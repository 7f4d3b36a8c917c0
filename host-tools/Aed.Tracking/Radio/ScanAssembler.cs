using Aed.Recordings;

namespace Aed.Tracking.Radio;

/// <summary>The transmitters heard at about one moment.</summary>
/// <param name="AgeS">How long before TimeS they were heard, on average.</param>
internal sealed record RadioScan(double TimeS, RadioKind Kind, double AgeS, IReadOnlyDictionary<string, double> RssiDbm);

/// <summary>Gathers one radio's observations into scans, without the stale entries that phones repeat.</summary>
internal sealed class ScanAssembler(RadioKind kind)
{
    public const int WeakestDbm = -150;

    private const double WifiWindowS = 0.05;
    private const double BleWindowS = 2;
    private const double StaleS = 8;

    private readonly List<RadioObservation> _heard = [];

    private double ClosingTimeS => _heard[0].TimeS + (kind == RadioKind.Wifi ? WifiWindowS : BleWindowS);

    /// <summary>Takes every entry of a recording, and returns the scan that was complete before it, if any.</summary>
    public RadioScan? Add(in Entry entry)
    {
        var finished = _heard.Count > 0 && entry.TimeS > ClosingTimeS ? Finish() : null;
        if (entry.Observation is RadioObservation { RssiDbm: < 0 and > WeakestDbm } heard
            && heard.Kind == kind && heard.TimeS - heard.LastSeenS < StaleS)
        {
            _heard.Add(heard);
        }

        return finished;
    }

    /// <summary>Closes the scan in progress, if any.</summary>
    public RadioScan? Finish()
    {
        if (_heard.Count == 0)
        {
            return null;
        }

        var scan = new RadioScan(
            ClosingTimeS,
            kind,
            Math.Max(0, ClosingTimeS - _heard.Average(heard => heard.LastSeenS)),
            _heard.GroupBy(heard => heard.Address)
                .ToDictionary(same => same.Key, same => same.Average(heard => (double)heard.RssiDbm)));
        _heard.Clear();
        return scan;
    }
}
