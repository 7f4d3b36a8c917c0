using Aed.Carried.Fusion;
using Aed.Carried.Lin;
using Aed.Carried.Sensing;
using Aed.Carried.Song;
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
        ["barometer"] = _ => new BarometerMethod(),
        ["song"] = SongMethod.Whole,
        ["elevator"] = storeys => new SongMethod(storeys, SongModules.Elevator),
        ["landings"] = storeys => new SongMethod(storeys, SongModules.Stairway),
        ["seq2seq"] = storeys => new Seq2SeqMethod(storeys),
    };

    private readonly Sensors _sensors;
    private readonly ICarriedMethod _method;
    private readonly FloorTracker? _floors;

    /// <param name="floorLevel">Where in the site the recording starts. Floors are given only with both.</param>
    public CarriedTracker(string method, Site? site, int? floorLevel)
    {
        if (!Factories.TryGetValue(method, out var create))
        {
            throw new UserException($"A carried phone has no method '{method}'. Choose from: {string.Join(", ", Methods)}.");
        }

        Storeys? storeys = null;
        if (site is not null && floorLevel is { } level)
        {
            storeys = new Storeys(site, level);
            _floors = storeys.CreateTracker();
            (Estimate.HasFloor, Estimate.FloorLevel, Estimate.IsFloorCertain) = (true, level, true);
        }

        _method = create(storeys);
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
        if (_floors is not null)
        {
            _floors.Update(Estimate.HeightM, Estimate.SigmaM);
            Estimate.FloorLevel = _floors.Level;
            Estimate.IsFloorCertain = _floors.IsCertain && verdict.Travel is null;
        }
    }
}
