using System.Numerics;
using Aed.Emulation;
using Aed.Link;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Microsoft.Extensions.Time.Testing;

namespace Aed.Benchmarks.Link;

/// <summary>How long, in simulated time, a host takes to catch up with a walker who was out of range.</summary>
internal static class BackfillBenchmark
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static async Task RunAsync(string[] _, TextWriter output)
    {
        var time = new FakeTimeProvider();
        using var air = new SimulatedAir();
        var route = new Route().Stand(3).Forever(lap => lap.Walk(10).Turn(180));
        var wearable = air.Add(new VirtualWearable(1, new Simulator(route, new SimulationSettings(1))));
        List<Reading> readings = [];
        using var stop = new CancellationTokenSource();
        var running = new RadioSource(air.RadioAt(Vector3.Zero), time).RunAsync(
            heard => readings.AddRange(heard is Reading reading ? [reading] : []), stop.Token);

        TimeSpan RunUntil(Func<bool> isSo, TimeSpan limit)
        {
            var start = air.Elapsed;
            while (!isSo() && air.Elapsed - start < limit)
            {
                time.Advance(VirtualWearable.StepInterval);
                air.Advance(VirtualWearable.StepInterval);
            }

            return air.Elapsed - start;
        }

        foreach (int minutes in new[] { 1, 30 })
        {
            RunUntil(() => false, TimeSpan.FromSeconds(20));
            wearable.IsShielded = true;
            RunUntil(() => false, TimeSpan.FromMinutes(minutes));
            wearable.IsShielded = false;
            int before = readings.Count;
            var live = RunUntil(() => readings.Skip(before).Any(reading => !reading.IsBackfill), Patience);
            long firstLive = readings.Last(reading => !reading.IsBackfill).Sequence;
            var whole = live + RunUntil(() => readings[^1].CompleteThrough >= firstLive, Patience);
            long missing =
                readings.Max(reading => reading.Sequence) + 1 - readings.DistinctBy(reading => reading.Sequence).Count();
            int backfilled = readings.Skip(before).Count(reading => reading.IsBackfill);
            output.WriteLine(
                $"Simulated, {minutes} min away: live after {live.TotalSeconds:F1} s, "
                + $"{backfilled} readings back-filled after {whole.TotalSeconds:F1} s, {missing} missing.");
        }

        await stop.CancelAsync();
        await running;
    }
}
