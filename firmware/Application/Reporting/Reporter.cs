using Aed.Firmware.Drivers;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>Makes the readings and strides, keeps the history, and back-fills from it.</summary>
internal sealed class Reporter(IPeripheral radio, HostLink link, Settings settings, Locator locator)
{
    private const int UnheardIntervalDs = 10;
    private const int BackfillPerStep = 5;
    private const int ReadingsBit = 1 << (int)Characteristic.Readings;

    /// <summary>The latest reading, encoded.</summary>
    public readonly byte[] Latest = new byte[ReadingFrame.Size];

    public readonly ReadingFrame Reading = new();

    public bool IsBackfilling;

    private readonly ReadingHistory _history = new();
    private readonly ReadingFrame _past = new() { IsBackfill = true };
    private readonly byte[] _pastFrame = new byte[ReadingFrame.Size];
    private readonly StrideFrame _stride = new();
    private readonly byte[] _strideFrame = new byte[StrideFrame.Size];
    private int _backfillEnd;
    private bool _isPastFrameUnsent;
    private int _gatheredConditions;

    public bool HasReading => _history.NextSequence > 0;

    /// <summary>Called five times a second. While nobody listens one reading a second is enough, and back-fills sooner.</summary>
    public void Report(int uptimeDs, int conditions)
    {
        Estimate estimate = locator.Estimate;
        if (locator.EarlierStrides + estimate.Strides != _stride.Number)
        {
            ReportStride(uptimeDs, estimate);
        }

        _gatheredConditions |= conditions & ConditionBits.Overrun;
        bool isHeard = (link.Subscriptions & ReadingsBit) != 0;
        ReadingFrame reading = Reading;
        if (!isHeard && uptimeDs - reading.UptimeDs < UnheardIntervalDs)
        {
            return;
        }

        reading.Boot = settings.Boot;
        reading.UptimeDs = uptimeDs;
        reading.HeightCm = Bytes.Round(estimate.HeightM * 100, -ReadingFrame.MaxHeightCm, ReadingFrame.MaxHeightCm);
        reading.SigmaCode = ReadingFrame.ToSigmaCode(estimate.SigmaM);
        reading.Floor = estimate.HasFloor ? estimate.FloorLevel : ReadingFrame.NoFloor;
        reading.IsFloorCertain = estimate.HasFloor && estimate.IsFloorCertain;
        reading.Activity = estimate.Activity;
        reading.Steps = locator.EarlierSteps + estimate.Steps;
        reading.MotionlessS =
            estimate.MotionlessS < ReadingFrame.MaxMotionlessS ? (int)estimate.MotionlessS : ReadingFrame.MaxMotionlessS;
        reading.Conditions = conditions | _gatheredConditions;
        _gatheredConditions = 0;
        _history.Append(reading);
        reading.Encode(Latest);
        if (isHeard)
        {
            // If this fails, the host sees the gap and asks for it.
            radio.Notify(Characteristic.Readings, Latest);
        }
    }

    public CommandResult RequestHistory(byte[] frame)
    {
        HistoryRequest? request = HistoryRequest.Decode(frame);
        if (request == null)
        {
            return CommandResult.Malformed;
        }

        if (request.Boot != settings.Boot)
        {
            return CommandResult.Stale;
        }

        uint next = (uint)_history.NextSequence;
        _history.Seek((int)(request.FromSequence < next ? request.FromSequence : next));
        _backfillEnd = (int)(request.EndSequence < next ? request.EndSequence : next);
        _isPastFrameUnsent = false;
        IsBackfilling = true;
        return CommandResult.Accepted;
    }

    /// <summary>Sends a few past readings. One that the radio has no room for waits for the next step.</summary>
    public void Backfill(int uptimeDs)
    {
        for (int sent = 0; sent < BackfillPerStep; sent++)
        {
            if (!_isPastFrameUnsent)
            {
                if (_history.CursorSequence >= _backfillEnd)
                {
                    bool isAwaited = (link.Subscriptions & (1 << (int)Characteristic.Progress)) != 0;
                    IsBackfilling = isAwaited && !radio.Notify(Characteristic.Progress, EncodeProgress(uptimeDs));
                    return;
                }

                _history.ReadNext(_past);
                _past.Boot = settings.Boot;
                _past.Encode(_pastFrame);
            }

            _isPastFrameUnsent = !radio.Notify(Characteristic.Readings, _pastFrame);
            if (_isPastFrameUnsent)
            {
                return;
            }
        }
    }

    public byte[] EncodeProgress(int uptimeDs)
    {
        var progress = new ProgressFrame
        {
            Boot = settings.Boot,
            UptimeDs = (uint)uptimeDs,
            NextSequence = (uint)_history.NextSequence,
            OldestSequence = (uint)_history.OldestSequence,
            Steps = (uint)Reading.Steps,
        };
        var frame = new byte[ProgressFrame.Size];
        progress.Encode(frame);
        return frame;
    }

    private void ReportStride(int uptimeDs, Estimate estimate)
    {
        _stride.Number = (uint)(locator.EarlierStrides + estimate.Strides);
        if ((link.Subscriptions & (1 << (int)Characteristic.Strides)) != 0)
        {
            _stride.Boot = settings.Boot;
            _stride.UptimeDs = (uint)uptimeDs;
            _stride.LengthMm = Bytes.Round(estimate.StrideLengthM * 1000, 0, ushort.MaxValue);
            _stride.TurnMrad = Bytes.Round(estimate.StrideTurnRad * 1000, short.MinValue, short.MaxValue);
            _stride.Encode(_strideFrame);
            radio.Notify(Characteristic.Strides, _strideFrame);
        }
    }
}
