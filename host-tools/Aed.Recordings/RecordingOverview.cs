namespace Aed.Recordings;

/// <summary>What a recording holds, counted in one pass.</summary>
internal sealed class RecordingOverview
{
    /// <summary>Longer than the period of the slowest phone barometers.</summary>
    public const double MinGapS = 2;

    private readonly OrderedDictionary<string, long> _counts = [];

    public double StartS { get; private set; } = double.NaN;

    public double EndS { get; private set; } = double.NaN;

    public long Gaps { get; private set; }

    public double LongestGapS { get; private set; }

    /// <summary>Readings of each kind that is present.</summary>
    public IReadOnlyDictionary<string, long> Counts => _counts;

    public void Add(in Entry entry)
    {
        double stepS = entry.TimeS - EndS;
        if (stepS > MinGapS)
        {
            Gaps++;
            LongestGapS = Math.Max(LongestGapS, stepS);
        }

        StartS = double.IsNaN(StartS) ? entry.TimeS : StartS;
        EndS = entry.TimeS;
        Count("acceleration", entry.Sample.AccelerationMps2 is not null);
        Count("angular_rate", entry.Sample.AngularRateRadps is not null);
        Count("magnetic_field", entry.Sample.MagneticFieldUt is not null);
        Count("pressure", entry.Sample.PressurePa is not null);
        Count("wifi", entry.Observation is RadioObservation { Kind: RadioKind.Wifi });
        Count("ble", entry.Observation is RadioObservation { Kind: RadioKind.Ble });
        Count("gnss", entry.Observation is GnssFix);
        Count("tags", entry.Observation is TagRead);
        Count("waypoints", entry.Observation is PlanWaypoint or GeoWaypoint);
    }

    private void Count(string kind, bool isPresent)
    {
        if (isPresent)
        {
            _counts[kind] = _counts.GetValueOrDefault(kind) + 1;
        }
    }
}
