using Aed.Link.Anchoring;
using Aed.Station.Export;
using CsCheck;

namespace Aed.Station.Tests;

public sealed class ReadingTests
{
    [Fact]
    public async Task The_same_reading_by_two_paths_counts_once_even_across_a_restart()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        var reading = bench.Next();
        var byAnotherGateway = reading with
        {
            MeasuredAt = reading.MeasuredAt.AddMilliseconds(-80),
            HeardAt = reading.HeardAt.AddMilliseconds(-30),
        };

        bench.Hear(reading);
        bench.Hear(byAnotherGateway);
        await bench.RestartAsync();
        bench.Hear(byAnotherGateway with { IsBackfill = true });

        Assert.Single(await bench.LoggedAsync());
        Assert.Single(bench.Output.Reports);
    }

    [Fact]
    public async Task In_any_order_and_with_any_repeats_the_newest_is_shown_and_each_is_logged_once()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        foreach (var (index, order) in Gen.Int[0, 29].Array[1, 60].Cases(count: 25).Index())
        {
            string id = $"W{index}";
            foreach (int moment in order)
            {
                // Three boots of ten readings each.
                bench.Hear(bench.Next(id) with
                {
                    Boot = moment / 10,
                    Sequence = moment % 10,
                    MeasuredAt = bench.Now.AddSeconds(moment - 30),
                    HeightM = moment,
                });
            }

            Assert.Equal(order.Max(), bench.View(id).HeightM);
            Assert.Equal(order.Distinct().Order(), (await bench.LoggedAsync(id)).Select(reading => (int)reading.HeightM));
        }
    }

    [Fact]
    public async Task Back_fill_does_not_make_an_old_floor_look_live()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        var missed = bench.Next() with { Floor = 1 };
        bench.Hear(bench.Next() with { Floor = 3 });
        bench.Pass(15);

        bench.Hear(missed with { IsBackfill = true, HeardAt = bench.Now });

        Assert.Equal((3, "lost"), (bench.View().Floor, bench.View().Signal));
    }

    [Fact]
    public async Task A_reading_ages_from_live_to_old_to_lost_and_keeps_its_floor()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        bench.Hear();
        Assert.Equal("live", bench.View().Signal);
        bench.Pass(4);
        Assert.Equal("old", bench.View().Signal);
        bench.Pass(7);
        Assert.Equal(("lost", 11, 2), (bench.View().Signal, bench.View().LastHeardS, bench.View().Floor));
    }

    [Fact]
    public async Task A_reading_that_is_not_a_number_is_ignored_and_stops_nothing()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        bench.Hear();
        bench.Hear(bench.Next() with { HeightM = double.NaN });
        bench.Hear(bench.Next() with { Activity = (Firmware.Estimation.Activity)200 });
        bench.Hear(new RawSample { WearerId = Bench.First, HeardAt = bench.Now, Boot = 1, Index = 0, PressurePa = double.NaN });

        Assert.Equal(6, bench.View().HeightM);
        Assert.Single(await bench.LoggedAsync());
    }

    [Fact]
    public async Task A_reflashed_wearable_may_reuse_its_numbers()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        var before = bench.Next();
        bench.Hear(before);
        bench.Pass(3600);

        bench.Hear(before with { MeasuredAt = bench.Now, HeardAt = bench.Now, HeightM = 0 });

        Assert.Equal(0, bench.View().HeightM);
        Assert.Equal(2, (await bench.LoggedAsync()).Count);
    }

    [Fact]
    public async Task Back_fill_resumes_from_what_is_complete_and_not_from_the_newest_reading()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        bench.Hear(bench.Next() with { Sequence = 500, CompleteThrough = 120 });
        await bench.Station.FlushAsync();

        Assert.Equal(new ResumePoint(1, 120), bench.Station.Log.FindResumePoint(Bench.First));
        Assert.Null(bench.Station.Log.FindResumePoint("unknown"));
    }

    [Fact]
    public async Task Outputs_are_told_once_that_a_floor_is_stale_and_reminded_while_an_alarm_is_open()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        bench.Hear();
        bench.Hear(Conditions.Distress, Bench.Second);
        for (int second = 0; second < 35; second++)
        {
            bench.Pass(1);
        }

        Assert.Equal([2, 4], bench.Output.Reports.CountBy(report => report.Reading.WearerId).Select(told => told.Value));
    }

    [Fact]
    public async Task A_floor_from_the_last_incident_is_not_shown_in_the_next_building()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(bench.Next() with { SiteId = SiteTables.IdOf(Bench.Tower) });
        bench.Options = bench.Options with { Site = Bench.Tower with { Name = "Warehouse" } };
        await bench.RestartAsync();

        Assert.Null(bench.View().Floor);
        Assert.Null(new Playback(bench.Station.Log, bench.Station.Sites).TakeSnapshot(bench.Now).Wearers[0].Floor);
    }
}
