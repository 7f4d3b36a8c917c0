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

    private readonly ReadingHistory history = new();
    private readonly ReadingFrame past = new() { IsBackfill = true };
    private readonly byte[] pastFrame = new byte[ReadingFrame.Size];
    private readonly StrideFrame stride = new();
    private readonly byte[] strideFrame = new byte[StrideFrame.Size];
    private readonly ProgressFrame progress = new();
    private readonly byte[] progressFrame = new byte[ProgressFrame.Size];
    private int backfillEnd;
    private bool isPastFrameUnsent;
    private int gatheredConditions;

    public bool HasReading => history.NextSequence > 0;

    /// <summary>Called five times a second. While nobody listens one reading a second is enough, and back-fills sooner.</summary>
    public void Report(int uptimeDs, int conditions)
    {
        Estimate estimate = locator.Estimate;
        if (locator.EarlierStrides + estimate.Strides != stride.Number)
        {
            ReportStride(uptimeDs, estimate);
        }

        gatheredConditions |= conditions & ConditionBits.Overrun;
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
        reading.Conditions = conditions | gatheredConditions;
        gatheredConditions = 0;
        history.Append(reading);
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

        uint next = (uint)history.NextSequence;
        history.Seek((int)(request.FromSequence < next ? request.FromSequence : next));
        backfillEnd = (int)(request.EndSequence < next ? request.EndSequence : next);
        isPastFrameUnsent = false;
        IsBackfilling = true;
        return CommandResult.Accepted;
    }

    /// <summary>Sends a few past readings. One that the radio has no room for waits for the next step.</summary>
    public void Backfill(int uptimeDs)
    {
        for (int sent = 0; sent < BackfillPerStep; sent++)
        {
            if (!isPastFrameUnsent)
            {
                if (history.CursorSequence >= backfillEnd)
                {
                    bool isAwaited = (link.Subscriptions & (1 << (int)Characteristic.Progress)) != 0;
                    IsBackfilling = isAwaited && !radio.Notify(Characteristic.Progress, EncodeProgress(uptimeDs));
                    return;
                }

                history.ReadNext(past);
                past.Boot = settings.Boot;
                past.Encode(pastFrame);
            }

            isPastFrameUnsent = !radio.Notify(Characteristic.Readings, pastFrame);
            if (isPastFrameUnsent)
            {
                return;
            }
        }
    }

    public byte[] EncodeProgress(int uptimeDs)
    {
        progress.Boot = settings.Boot;
        progress.UptimeDs = (uint)uptimeDs;
        progress.NextSequence = (uint)history.NextSequence;
        progress.OldestSequence = (uint)history.OldestSequence;
        progress.Steps = (uint)Reading.Steps;
        progress.CommandToken = link.CommandToken;
        progress.Encode(progressFrame);
        return progressFrame;
    }

    private void ReportStride(int uptimeDs, Estimate estimate)
    {
        stride.Number = (uint)(locator.EarlierStrides + estimate.Strides);
        if ((link.Subscriptions & (1 << (int)Characteristic.Strides)) != 0)
        {
            stride.Boot = settings.Boot;
            stride.UptimeDs = (uint)uptimeDs;
            stride.LengthMm = Bytes.Round(estimate.StrideLengthM * 1000, 0, ushort.MaxValue);
            stride.TurnMrad = Bytes.Round(estimate.StrideTurnRad * 1000, short.MinValue, short.MaxValue);
            stride.Encode(strideFrame);
            radio.Notify(Characteristic.Strides, strideFrame);
        }
    }
}
