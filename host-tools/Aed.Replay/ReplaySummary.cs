using Aed.Firmware.Estimation;

namespace Aed.Replay;

/// <summary>Totals over a replay, in constant memory.</summary>
internal sealed class ReplaySummary
{
    private const int MaxFloorsListed = 40;

    private readonly double[] _activityS = new double[Enum.GetValues<Activity>().Length];
    private readonly List<int> _floors = [];
    private double _startS = double.NaN;

    public ReplayRow Last { get; private set; }

    public double DurationS => Last.TimeS - _startS;

    public float LowestM { get; private set; }

    public float HighestM { get; private set; }

    /// <summary>Time without any readings, which counts towards no activity.</summary>
    public double GapsS { get; private set; }

    public double ImuMissingS { get; private set; }

    public double BarometerMissingS { get; private set; }

    public double PressureRejectedS { get; private set; }

    public int Falls { get; private set; }

    /// <summary>The first floors that were reported as certain, in order.</summary>
    public IReadOnlyList<int> Floors => _floors;

    public bool HasMoreFloors { get; private set; }

    public double SecondsIn(Activity activity) => _activityS[(int)activity];

    public void Add(in ReplayRow row)
    {
        if (double.IsNaN(_startS))
        {
            _startS = row.TimeS;
        }
        else
        {
            CountTime(row, row.TimeS - Last.TimeS);
        }

        Falls += row.HasFallen && !Last.HasFallen ? 1 : 0;
        LowestM = Math.Min(LowestM, row.HeightM);
        HighestM = Math.Max(HighestM, row.HeightM);
        if (row is { Floor: { } level, IsFloorCertain: true })
        {
            Visit(level);
        }

        Last = row;
    }

    private void CountTime(in ReplayRow row, double stepS)
    {
        if (row.IsStale || Last.IsStale)
        {
            GapsS += stepS;
            return;
        }

        _activityS[(int)row.Activity] += stepS;
        ImuMissingS += row.IsImuMissing ? stepS : 0;
        BarometerMissingS += row.IsBarometerMissing ? stepS : 0;
        PressureRejectedS += row.IsPressureRejected ? stepS : 0;
    }

    private void Visit(int level)
    {
        if (_floors.Count > 0 && _floors[^1] == level)
        {
            return;
        }

        HasMoreFloors = _floors.Count == MaxFloorsListed;
        if (!HasMoreFloors)
        {
            _floors.Add(level);
        }
    }
}
