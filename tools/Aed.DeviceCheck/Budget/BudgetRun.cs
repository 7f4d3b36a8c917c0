using System.Numerics;
using Aed.Emulation;
using Aed.Firmware.Application;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Recordings;

namespace Aed.DeviceCheck.Budget;

internal sealed record Workload(string Name, Method Method = Method.Fused, bool IsRawStreamOn = false, bool IsOutOfRange = false);

/// <summary>Instructions and calls are per sample. The peaks are over any 74 samples.</summary>
internal sealed record Measurement(
    long Samples, double Instructions, double Calls, double PeakInstructions, double PeakCalls, long Allocations, long HeapBytes,
    Cost[] ByMethod);

/// <summary>Plays samples through the chip models and the firmware, anchored in the largest site that a wearable holds.</summary>
internal static class BudgetRun
{
    private const int StepsPerSecond = 1000 / DeviceLoop.StepMs;
    private const float StoreyM = 3.5f;
    private static readonly TimeSpan StartUp = TimeSpan.FromSeconds(3);

    public static Measurement Measure(Workload workload, IEnumerable<Sample> samples)
    {
        using var air = new SimulatedAir();
        var wearable = air.Add(new VirtualWearable(1, samples));
        air.Advance(StartUp);
        SetUpAsync(air, wearable, workload).GetAwaiter().GetResult();

        IlCounter.Reset();
        IlCounter.IsCounting = true;
        var totals = new List<Cost> { default };
        while (!wearable.HaveSamplesEnded)
        {
            air.Advance(VirtualWearable.StepInterval);
            totals.Add(IlCounter.Total);
        }

        IlCounter.IsCounting = false;
        if (totals.Count <= StepsPerSecond || wearable.Board.IsAsleep
            || wearable.Radio.Connection is null != workload.IsOutOfRange)
        {
            throw new InvalidOperationException($"The workload '{workload.Name}' did not run to its end as it was set up.");
        }

        var seconds = totals.Skip(StepsPerSecond).Zip(totals, (end, start) => end - start).ToList();
        long sampleCount = (long)(totals.Count - 1) * Gatt.SampleRateHz / StepsPerSecond;
        return new Measurement(
            sampleCount,
            (double)IlCounter.Total.Instructions / sampleCount,
            (double)IlCounter.Total.Calls / sampleCount,
            (double)seconds.Max(second => second.Instructions) / Gatt.SampleRateHz,
            (double)seconds.Max(second => second.Calls) / Gatt.SampleRateHz,
            IlCounter.Total.Allocations,
            HeapBytes(),
            [.. IlCounter.ByMethod]);
    }

    private static long HeapBytes()
    {
        GC.Collect();
        return IlCounter.LiveObjects.Sum(DeviceHeap.BytesOf);
    }

    private static async Task SetUpAsync(SimulatedAir air, VirtualWearable wearable, Workload workload)
    {
        var link = await air.RadioAt(Vector3.UnitX).ConnectAsync(wearable.Address, default);
        await link.PairAsync(default);
        var site = LargestSite();
        ControlWrite[] commands =
        [
            .. ControlWrite.UploadSite(site.Encode()),
            ControlWrite.SetProfile(Profile.Fire),
            ControlWrite.SetMethod(workload.Method),
            ControlWrite.Anchor(site.Id, site.Levels[SiteTable.MaxFloors / 2]),
            ControlWrite.SetRawStream(workload.IsRawStreamOn ? RawStreamMode.On : RawStreamMode.Off),
        ];
        var key = CommandKey.From(new byte[SipHash.KeySize], salt: 0);
        await link.WriteAsync(Gatt.Enrolment, key.Encode(), default);
        long token = AccessFrame.Decode(await link.ReadAsync(Gatt.Access, default))!.Token;
        foreach (var command in commands)
        {
            await link.WriteAsync(Gatt.Control, key.Sign(command.Encode(), token++), default);
        }

        foreach (var characteristic in new[] { Gatt.Readings, Gatt.Strides, Gatt.Status, Gatt.Progress, Gatt.Raw })
        {
            await link.SubscribeAsync(characteristic, _ => { }, default);
        }

        if (workload.IsOutOfRange)
        {
            wearable.DropLink();
        }
    }

    private static SiteTable LargestSite() => new()
    {
        Id = 1,
        Levels = [.. Enumerable.Range(0, SiteTable.MaxFloors).Select(level => (sbyte)level)],
        HeightsCm = [.. Enumerable.Range(0, SiteTable.MaxFloors).Select(level => (int)(level * StoreyM * 100))],
        Landings = new byte[SiteTable.MaxFloors],
        BeaconKeys = [.. Enumerable.Range(1, SiteTable.MaxBeacons)],
        BeaconLevels = new sbyte[SiteTable.MaxBeacons],
        Address = new byte[SiteTable.MaxAddressSize],
    };
}
