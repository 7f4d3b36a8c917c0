using Aed.Firmware.Estimation;

namespace Aed.Replay;

/// <summary>The estimate as a live reader would have seen it at one time.</summary>
/// <param name="AgeS">Since the last sample: it grows through a gap in the recording.</param>
internal readonly record struct ReplayRow(
    double TimeS,
    double AgeS,
    float HeightM,
    float SigmaM,
    int? Floor,
    bool IsFloorCertain,
    Activity Activity,
    int Steps,
    int Strides,
    bool IsImuMissing,
    bool IsBarometerMissing,
    bool IsPressureRejected,
    bool HasFallen)
{
    /// <summary>Time enough to leave a floor, and longer than the slowest barometers' period.</summary>
    private const double StaleS = 5;

    /// <summary>The row lies in a gap, and only repeats the last estimate.</summary>
    public bool IsStale => AgeS > StaleS;

    public static ReplayRow Of(Estimate estimate, double timeS, double ageS) => new(
        timeS,
        ageS,
        estimate.HeightM,
        estimate.SigmaM,
        estimate.HasFloor ? estimate.FloorLevel : null,
        estimate.HasFloor && estimate.IsFloorCertain && ageS <= StaleS,
        estimate.Activity,
        estimate.Steps,
        estimate.Strides,
        estimate.IsImuMissing,
        estimate.IsBarometerMissing,
        estimate.IsPressureRejected,
        estimate.HasFallen);
}
