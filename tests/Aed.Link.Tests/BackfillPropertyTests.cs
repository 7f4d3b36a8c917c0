using Aed.Firmware.Protocol;

namespace Aed.Link.Tests;

public class BackfillPropertyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 25)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_reading_arrives_once_with_its_true_counters_and_time(int seed)
    {
        var random = new Random(seed);
        var wearable = AboutToWrap(random);
        List<Host> hosts = [new(wearable, wearable.Time)];
        var gone = new HashSet<Made>();
        wearable.Run(1);
        for (int mishap = 0; mishap < 12; mishap++)
        {
            wearable.LossRate = random.Next(3) * 0.15;
            wearable.Run(random.NextDouble() * 12);
            switch (random.Next(6))
            {
                case 0:
                    // The history goes with the boot, so only what the host has by now is owed.
                    var had =
                        hosts.SelectMany(host => host.Readings).Select(reading => (reading.Boot, reading.Sequence)).ToHashSet();
                    gone.UnionWith(wearable.AllMade.Where(made => !had.Contains((made.Boot, made.Sequence))));
                    wearable.Reboot();
                    break;
                case 1:
                    hosts[^1].Dispose();
                    var stored = hosts.Select(host => host.Stored).LastOrDefault(point => point is not null);
                    hosts.Add(new Host(wearable, wearable.Time, new() { Resume = _ => stored }));
                    break;
                default:
                    StayAway(wearable, random.NextDouble() * 40);
                    break;
            }
        }

        wearable.LossRate = 0;
        wearable.Run(30);
        hosts[^1].Dispose();

        // A restarted host asks again for what lay beyond a hole, so repeats can occur only between hosts.
        Assert.All(hosts, host => Assert.Distinct(host.Readings.Select(reading => (reading.Boot, reading.Sequence))));
        Assert.All(hosts, host => Assert.Empty(host.Problems));
        var deduplicator = new ReadingDeduplicator();
        var received = hosts.SelectMany(host => host.Readings)
            .Where(deduplicator.IsNew)
            .ToDictionary(reading => (reading.Boot, reading.Sequence));
        var owed = wearable.AllMade.FindAll(made => !gone.Contains(made));
        Assert.Equal(owed.Count, received.Count);
        foreach (var made in owed)
        {
            var reading = received[(made.Boot, made.Sequence)];
            Assert.Equal((made.Steps, made.UptimeDs / 10.0), (reading.Steps, reading.UptimeS));
            double toleranceS = 0.2 + (Math.Abs(wearable.Drift) * (reading.HeardAt - made.At).TotalSeconds);
            Assert.InRange((reading.MeasuredAt - made.At).TotalSeconds, -toleranceS, toleranceS);
        }
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(-0.02)]
    public void Half_an_hour_out_of_range_is_dated_to_a_fifth_of_a_second_despite_a_drifting_clock(double drift)
    {
        var wearable = new ScriptedWearable { Drift = drift, HistoryCapacity = 10_000 };
        using var host = new Host(wearable, wearable.Time);
        wearable.Run(45);
        StayAway(wearable, 1800);
        wearable.Run(60);

        Host.AssertUnbroken(host.Readings);
        Assert.Equal(wearable.AllMade.Count, host.Readings.Count);
        Assert.All(host.Readings, reading =>
            Assert.InRange((reading.MeasuredAt - wearable.AllMade[(int)reading.Sequence].At).TotalSeconds, -0.2, 0.2));
    }

    [Fact]
    public void What_has_left_the_history_is_counted_as_lost_exactly()
    {
        var wearable = new ScriptedWearable { HistoryCapacity = 100 };
        using var host = new Host(wearable, wearable.Time);
        wearable.Run(15);
        StayAway(wearable, 60);
        wearable.Run(15);

        Assert.InRange(host.Status.LostReadings, 200, 210);
        Assert.Equal(wearable.AllMade.Count - host.Readings.Count, host.Status.LostReadings);
        Assert.Equal((0, 1), (host.Status.PendingReadings, host.Status.LinkDrops));
        Assert.Equal(host.Latest.Sequence, host.Latest.CompleteThrough);
    }

    [Fact]
    public void What_came_before_the_first_contact_is_not_counted_as_lost()
    {
        var wearable = new ScriptedWearable { HistoryCapacity = 1000, NextSequence = 50_000 };
        using var host = new Host(wearable, wearable.Time);
        wearable.Run(5);

        Assert.Equal(0, host.Status.LostReadings);
    }

    [Fact]
    public void A_reboot_that_draws_the_same_boot_number_is_still_heard()
    {
        var wearable = new ScriptedWearable();
        using var host = new Host(wearable, wearable.Time, new() { Resume = _ => new ResumePoint(0, 9999) });
        wearable.Run(20);
        wearable.Reboot();
        wearable.Boot = 0;
        wearable.Run(5);

        Assert.Equal(wearable.AllMade.Count, host.Readings.Count);
    }

    private static ScriptedWearable AboutToWrap(Random random) => new(random.Next())
    {
        Boot = ushort.MaxValue - random.Next(2),
        NextSequence = (random.Next(1, 4) << ReadingFrame.SequenceBits) - random.Next(200),
        UptimeDs = (random.Next(1, 4) << ReadingFrame.UptimeBits) - random.Next(400),
        Steps = (random.Next(1, 4) << ReadingFrame.StepsBits) - random.Next(200),
        Drift = (random.NextDouble() - 0.5) * 0.03,
    };

    private static void StayAway(ScriptedWearable wearable, double seconds)
    {
        wearable.IsInRange = false;
        wearable.Run(seconds);
        wearable.IsInRange = true;
    }
}
