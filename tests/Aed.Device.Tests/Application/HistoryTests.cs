using Aed.Firmware;
using Aed.Firmware.Application;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class HistoryTests
{
    private static readonly Route RestlessClimber = new Route().Stand(5)
        .Forever(route => route.Repeat(3, up => up.Storey(3.2)).Walk(10, 180).Repeat(3, down => down.Storey(-3.2)).Walk(10, 180));

    private static readonly Route StairRunner = new Route().Stand(5).Forever(route =>
        route.Run(30).Stairs(3, gait: StairGait.Running).Run(10).Stairs(-3, gait: StairGait.Running));

    // `scripts/benchmark device` has every method. cf-var-tc fills the history soonest.
    [Theory]
    [InlineData("fused", true, 9000)]
    [InlineData("cf", true, 9000)]
    [InlineData("cf-var-tc", true, 9000)]
    [InlineData("cf", false, 1800)]
    public void It_keeps_every_reading_of_30_minutes_of_running_on_stairs(string method, bool isConnected, int readings)
    {
        using var bench = new Bench(StairRunner);
        bench.Air.SlabHeightsM = [];
        bench.Run(3).Connect().AnchorOn(0).Send(ControlWrite.SetMethod(Names.ParseMethod(method)!.Value));
        var progress = (isConnected ? bench.Run(1800) : bench.Disconnect().Run(1800).Connect()).Progress;

        Assert.Equal(0u, progress.OldestSequence);
        Assert.Equal(readings, progress.NextSequence, 5.0);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(2)]
    public void Back_fill_gives_each_missed_reading_once_however_busy_the_radio(int notificationsPerStep)
    {
        using var bench = new Bench(RestlessClimber);
        bench.Air.SlabHeightsM = [];
        bench.Wearable.Radio.NotificationsPerStep = notificationsPerStep;
        bench.Connect(pair: false).Run(10).Wearable.IsShielded = true;
        bench.Run(300).Wearable.IsShielded = false;
        uint missedFrom = (uint)bench.Readings[^1].Sequence + 1;
        bench.Connect(pair: false).RequestHistory(missedFrom, bench.Progress.NextSequence);
        bench.RunUntil(() => bench.BackfillEnds.Count == 1, 15);

        var all = bench.Readings.OrderBy(reading => reading.Sequence).ToList();
        Assert.Equal(Enumerable.Range(0, all.Count), all.Select(reading => reading.Sequence));
        Assert.All(all.Zip(all.Skip(1)), pair => Assert.InRange(pair.Second.UptimeDs - pair.First.UptimeDs, 2, 10));
        Assert.InRange(all.Count(reading => reading.IsBackfill), 300, 315);
    }

    [Fact]
    public void Requests_that_cannot_be_served_end_at_once_or_are_refused()
    {
        using var bench = Bench.AtRest().Run(5).Connect();
        bench.RequestHistory(uint.MaxValue - 1, uint.MaxValue);
        Assert.Single(bench.Run(0.1).BackfillEnds);
        Assert.DoesNotContain(bench.Readings, reading => reading.IsBackfill);

        int boot = bench.Progress.Boot;
        Assert.Equal(CommandResult.Stale, bench.Write(Gatt.History, new HistoryRequest { Boot = boot + 1 }.Encode()));
        Assert.Equal(
            CommandResult.Malformed, bench.Write(Gatt.History, new HistoryRequest { Boot = boot, FromSequence = 2 }.Encode()));
        Assert.Equal(CommandResult.Malformed, bench.Write(Gatt.History, []));
    }

    [Fact]
    public void Any_readings_come_back_exactly_even_while_the_oldest_are_being_overwritten()
    {
        var random = new Random(1);
        var history = new ReadingHistory();
        var written = new List<string>();
        var reading = new ReadingFrame();
        int checkedCount = 0;
        for (int i = 0; i < 20000; i++)
        {
            Change(reading, random);
            history.Append(reading);
            written.Add(Describe(reading));
            if (random.Next(3000) == 0)
            {
                int wanted = random.Next(history.NextSequence + 1);
                history.Seek(wanted);
                Assert.Equal(Math.Max(wanted, history.OldestSequence), history.CursorSequence);
            }

            // Slower than the writer, so that the writer catches up with it.
            if (random.Next(2) == 0 && history.CursorSequence < history.NextSequence)
            {
                var past = new ReadingFrame();
                history.ReadNext(past);
                Assert.InRange(past.Sequence, history.OldestSequence, i);
                Assert.Equal(written[past.Sequence], Describe(past));
                checkedCount++;
            }
        }

        Assert.True(checkedCount > 9000 && history.OldestSequence > 10000);
    }

    private static string Describe(ReadingFrame reading)
    {
        var frame = new byte[ReadingFrame.Size];
        reading.Encode(frame);
        return Convert.ToHexString(frame);
    }

    private static void Change(ReadingFrame reading, Random random)
    {
        reading.UptimeDs += random.Next(20) == 0 ? random.Next(100000) : 2;
        reading.HeightCm += random.Next(2) * random.Next(-60, 61);
        reading.Steps += random.Next(2) * random.Next(4);
        reading.MotionlessS = (reading.MotionlessS + (random.Next(2) * random.Next(3))) % 65536;
        if (random.Next(4) == 0)
        {
            reading.HeightCm = random.Next(-ReadingFrame.MaxHeightCm, ReadingFrame.MaxHeightCm);
            reading.SigmaCode = random.Next(256);
            reading.Floor = random.Next(-128, 128);
            reading.IsFloorCertain = random.Next(2) == 0;
            reading.Activity = (Activity)random.Next(8);
            reading.Steps = random.Next(int.MaxValue / 2);
            reading.MotionlessS = random.Next(2) * random.Next(65536);
            reading.Conditions = random.Next(65536);
        }
    }
}
