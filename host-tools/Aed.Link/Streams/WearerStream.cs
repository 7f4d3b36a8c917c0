using System.Numerics;
using Aed.Firmware.Protocol;

namespace Aed.Link.Streams;

/// <summary>
/// Turns one wearable's frames into events, across links and reboots: counters in full, each reading once, and dated by
/// when it was measured. Safe to share between threads.
/// </summary>
internal sealed class WearerStream(string wearerId, HostClock clock)
{
    private const double SecondsPerDs = 0.1;

    private readonly Lock _lock = new();
    private BootLedger? _ledger;
    private DeviceClock _deviceClock = new();
    private long _uptimeDs;
    private long _steps;
    private int? _siteId;
    private bool _isSiteForeign;
    private long _firstSequenceOnSite;
    private long? _lastRawIndex;
    private long _lostInEarlierBoots;
    private long _lostRawSamples;

    /// <summary>Starts a link. Nothing else may be called before the first.</summary>
    public void Begin(ProgressFrame progress, ResumePoint? stored)
    {
        lock (_lock)
        {
            // A sequence that runs backwards gives away a reboot that drew the same boot number.
            bool isStored = stored?.Boot == progress.Boot && stored.Sequence < progress.NextSequence;
            if (_ledger?.Boot != progress.Boot || progress.NextSequence < _ledger.NextSequence)
            {
                bool isFirstContact = _ledger is null && !isStored;
                _lostInEarlierBoots += _ledger is null ? 0 : _ledger.Lost + _ledger.Pending;
                _ledger = new BootLedger(progress.Boot, isFirstContact ? progress.OldestSequence : 0);
                _deviceClock = new DeviceClock();
                _firstSequenceOnSite = 0;
                _lastRawIndex = null;
            }

            if (isStored)
            {
                _ledger.SkipThrough(stored!.Sequence);
            }

            Note(progress);
        }
    }

    public void Note(ProgressFrame progress)
    {
        lock (_lock)
        {
            if (progress.Boot == _ledger!.Boot)
            {
                _ledger.Note(progress);
                NotePresent(progress.UptimeDs, progress.Steps);
            }
        }
    }

    /// <summary>
    /// Says which site the wearable holds from this reading on. If it held another, the floors before are hidden when they
    /// are back-filled, as it is not known when it changed.
    /// </summary>
    /// <param name="isForeign">Hides its floors altogether, because they are those of another building.</param>
    public void NoteSite(int? siteId, bool isForeign, long sequence)
    {
        lock (_lock)
        {
            _firstSequenceOnSite = _siteId is null || _siteId == siteId ? _firstSequenceOnSite : sequence;
            (_siteId, _isSiteForeign) = (siteId, isForeign);
        }
    }

    /// <summary>The lab stream has been switched, so the next jump in its index is no loss.</summary>
    public void BreakRawStream()
    {
        lock (_lock)
        {
            _lastRawIndex = null;
        }
    }

    public HistoryRequest? NextRequest()
    {
        lock (_lock)
        {
            return _ledger!.NextRequest();
        }
    }

    /// <summary>Null for a repeat, or for a frame of another boot.</summary>
    public Reading? Accept(ReadingFrame frame)
    {
        lock (_lock)
        {
            long sequence = Bytes.Unwrap(frame.Sequence, ReadingFrame.SequenceBits, _ledger!.NextSequence);
            if (frame.Boot != _ledger.Boot || !_ledger.Deliver(sequence))
            {
                return null;
            }

            long uptimeDs = Bytes.Unwrap(frame.UptimeDs, ReadingFrame.UptimeBits, _uptimeDs);
            long steps = Bytes.Unwrap(frame.Steps, ReadingFrame.StepsBits, _steps);
            if (!frame.IsBackfill)
            {
                NotePresent(uptimeDs, steps);
            }

            var heardAt = clock.Date;
            double uptimeS = uptimeDs * SecondsPerDs;
            double ageS = Math.Max(0, clock.Now.TotalSeconds - _deviceClock.ToHostS(uptimeS));
            bool hasFloor = frame.HasFloor && !_isSiteForeign && sequence >= _firstSequenceOnSite;
            return new Reading
            {
                WearerId = wearerId,
                HeardAt = heardAt,
                Boot = frame.Boot,
                Sequence = sequence,
                CompleteThrough = _ledger.CompleteThrough,
                MeasuredAt = heardAt.AddMilliseconds(-Math.Round(ageS * 1000)),
                UptimeS = Math.Round(uptimeS, 1),
                IsBackfill = frame.IsBackfill,
                HeightM = frame.HeightM,
                SigmaM = frame.SigmaM,
                Floor = hasFloor ? frame.Floor : null,
                IsFloorCertain = hasFloor && frame.IsFloorCertain,
                SiteId = hasFloor ? _siteId : null,
                Activity = frame.Activity,
                Steps = steps,
                MotionlessS = frame.MotionlessS,
                Conditions = (Conditions)frame.Conditions,
            };
        }
    }

    public Stride Accept(StrideFrame frame) => new()
    {
        WearerId = wearerId,
        HeardAt = clock.Date,
        Boot = frame.Boot,
        Number = frame.Number,
        LengthM = frame.LengthMm / 1000.0,
        TurnRad = frame.TurnMrad / 1000.0,
    };

    public RawSample Accept(RawFrame frame)
    {
        lock (_lock)
        {
            long index = Bytes.Unwrap(frame.Index, RawFrame.IndexBits, (long)(_uptimeDs * SecondsPerDs * Gatt.SampleRateHz));
            _lostRawSamples += Math.Max(0, index - _lastRawIndex - 1 ?? 0);
            _lastRawIndex = index;
            return new RawSample
            {
                WearerId = wearerId,
                HeardAt = clock.Date,
                Boot = _ledger!.Boot,
                Index = index,
                UptimeS = (double)index / Gatt.SampleRateHz,
                HasMotion = frame.HasMotion,
                AccelerationMps2 = frame.HasMotion ? ToVector(frame.Motion, RawFrame.Mps2PerCount) : default,
                AngularRateRadps = frame.HasMotion ? ToVector(frame.Motion.AsSpan(3), RawFrame.RadpsPerCount) : default,
                MagneticFieldUt = frame.HasField ? ToVector(frame.Field, RawFrame.UtPerCount) : null,
                PressurePa = frame.HasPressure ? frame.Pressure * RawFrame.PaPerCount : null,
                IsInStance = frame.IsInStance,
            };
        }
    }

    public DeviceStatus Accept(StatusFrame frame)
    {
        lock (_lock)
        {
            return new DeviceStatus
            {
                WearerId = wearerId,
                HeardAt = clock.Date,
                BatteryPercent = frame.BatteryPercent == StatusFrame.UnknownBattery ? null : frame.BatteryPercent,
                LoadPercent = frame.LoadPercent,
                FifoOverruns = frame.FifoOverruns,
                BusErrors = frame.BusErrors,
                LostReadings = _lostInEarlierBoots + _ledger!.Lost,
                PendingReadings = _ledger.Pending,
                LostRawSamples = _lostRawSamples,
            };
        }
    }

    private static Vector3 ToVector(ReadOnlySpan<short> counts, float scale) =>
        new Vector3(counts[0], counts[1], counts[2]) * scale;

    private void NotePresent(long uptimeDs, long steps)
    {
        (_uptimeDs, _steps) = (uptimeDs, steps);
        _deviceClock.Note(uptimeDs * SecondsPerDs, clock.Now.TotalSeconds);
    }
}
