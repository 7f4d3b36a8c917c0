using Aed.Recordings;
using Aed.Replay;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;

namespace Aed.Tracking;

/// <summary>Streams a recording through motion, fixes and fusion. It is causal, and never looks at waypoints.</summary>
/// <param name="height">Supplies floors and activity, if anything does.</param>
internal sealed class TrackingPipeline(IMotionSource motion, IHeightTracker? height, Tracker tracker)
{
    private readonly ScanAssembler _wifi = new(RadioKind.Wifi);
    private readonly ScanAssembler _ble = new(RadioKind.Ble);
    private readonly List<TrackPoint> _ready = [];

    /// <summary>When the recording begins.</summary>
    public double? StartS { get; private set; }

    public int Steps { get; private set; }

    public double WalkedM { get; private set; }

    /// <summary>Without a gyroscope, no turn is seen.</summary>
    public bool HasGyroscope { get; private set; }

    public IEnumerable<TrackPoint> Run(IEnumerable<Entry> entries)
    {
        foreach (var entry in entries)
        {
            Add(entry);
            foreach (var point in _ready)
            {
                yield return point;
            }

            _ready.Clear();
        }

        if (_wifi.Finish() is { } last && tracker.Add(last) is { } final)
        {
            yield return final;
        }
    }

    private void Add(in Entry entry)
    {
        StartS ??= entry.TimeS;
        var (wifi, ble) = (_wifi.Add(entry), _ble.Add(entry));
        foreach (var scan in (ReadOnlySpan<RadioScan?>)(ble?.TimeS < wifi?.TimeS ? [ble, wifi] : [wifi, ble]))
        {
            Keep(scan is null ? null : tracker.Add(scan));
        }

        switch (entry.Observation)
        {
            case null:
                AddSample(entry.Sample);
                break;
            case GnssFix fix:
                Keep(tracker.Add(fix));
                break;
            case TagRead read:
                Keep(tracker.Add(read));
                break;
        }
    }

    private void AddSample(in Sample sample)
    {
        HasGyroscope |= sample.AngularRateRadps is not null;
        if (height is not null)
        {
            height.Add(sample);
            Keep(tracker.Add(sample.TimeS, height.Estimate));
        }

        if (motion.Add(sample) is { } step)
        {
            Steps++;
            WalkedM += step.LengthM;
            Keep(tracker.Add(step));
        }
    }

    private void Keep(TrackPoint? point)
    {
        if (point is not null)
        {
            _ready.Add(point);
        }
    }
}
