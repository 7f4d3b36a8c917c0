using Aed.Carried.Fusion;
using Aed.Carried.Sensing;
using Aed.Common;
using Aed.Firmware.Estimation;
using Aed.Recordings;
using Aed.Replay;
using Aed.Sites;

namespace Aed.Carried;

/// <summary>Height, floor, activity and steps from a phone, however it is carried.</summary>
internal sealed class CarriedTracker : IHeightTracker
{
    private static readonly OrderedDictionary<string, Func<Storeys?, ICarriedMethod>> Factories = new()
    {
        ["fused"] = storeys => new FusedMethod(storeys),
    };

    private readonly Sensors _sensors;
    private readonly ICarriedMethod _method;
    private readonly Storeys? _storeys;

    /// <param name="floorLevel">Where in the site the recording starts. Floors are given only with both.</param>
    public CarriedTracker(string method, Site? site, int? floorLevel)
    {
        if (!Factories.TryGetValue(method, out var create))
        {
            throw new UserException($"A carried phone has no method '{method}'. Choose from: {string.Join(", ", Methods)}.");
        }

        if (site is not null && floorLevel is { } level)
        {
            _storeys = new Storeys(site, level);
            (Estimate.HasFloor, Estimate.FloorLevel, Estimate.IsFloorCertain) = (true, level, true);
        }

        _method = create(_storeys);
        _sensors = new Sensors(Advance);
    }

    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<string> Methods => Factories.Keys;

    public Estimate Estimate { get; } = new();

    public void Add(in Sample sample)
    {
        _sensors.Add(sample);
        Estimate.Steps = _sensors.Steps;
    }

    private void Advance(Moment moment)
    {
        Verdict verdict = _method.Add(moment);
        Estimate.HeightM = (float)verdict.HeightM;
        Estimate.SigmaM = (float)verdict.SigmaM;
        Estimate.Activity = verdict.Travel ?? (moment.Motion is { IsWalking: true } ? Activity.Level : Activity.Still);
        Estimate.IsPressureRejected = verdict.IsPressureRejected;
        Estimate.IsImuMissing = moment.Motion is null;
        Estimate.IsBarometerMissing = !moment.HasBarometer;
        if (_storeys is not null)
        {
            int index = _storeys.IndexNearest(verdict.HeightM);
            Estimate.FloorLevel = _storeys.Floors[index].Level;
            Estimate.IsFloorCertain = verdict.Travel is null
                && _storeys.IndexNearest(verdict.HeightM - 2 * verdict.SigmaM) == _storeys.IndexNearest(verdict.HeightM + 2 * verdict.SigmaM);
        }
    }
}
