using System.Runtime.Versioning;
using Aed.Common;
using Aed.Station.Export;
using Aed.Station.Storage;
using Microsoft.Data.Sqlite;

namespace Aed.Station.Tests;

public sealed class LogTests
{
    [Theory]
    [InlineData("=HYPERLINK(\"x\")", "\"'=HYPERLINK(\"\"x\"\")\"")]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData("@sum", "'@sum")]
    [InlineData("a;=1", "\"a;'=1\"")]
    [InlineData("Zimmer 12, Süd", "\"Zimmer 12, Süd\"")]
    public async Task Exported_names_and_notes_stay_text_while_negative_heights_stay_numbers(string text, string cell)
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        bench.Hear(bench.Next() with { HeightM = -3.25, Floor = -1 });
        await bench.Actions.ConfigureAsync(Bench.First, text, restrictedFloors: null);
        await bench.Actions.AddNoteAsync(text, wearerId: null, by: null);

        Assert.StartsWith($"2026-03-14T12:00:00.000Z,A1,{cell},-3.25,0.3,-1,1,still,", (await bench.ExportAsync("readings"))[1]);
        Assert.Equal($"2026-03-14T12:00:00.000Z,note,,,{cell},", (await bench.ExportAsync("journal"))[1]);
    }

    [Fact]
    public async Task Retention_deletes_the_old_but_keeps_an_open_alarm_and_where_it_was()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab, options => options with
        {
            Retention = TimeSpan.FromMinutes(15),
        });
        bench.Hear();
        bench.Hear(id: Bench.Second);
        await bench.Actions.AddNoteAsync("old note", wearerId: null, by: null);
        bench.Pass(1);
        bench.Hear(Conditions.Distress, Bench.Second);
        bench.Pass(600);
        bench.Hear();
        bench.Pass(600);
        await bench.RestartAsync();

        Assert.Equal(4, Assert.Single(await bench.LoggedAsync()).Sequence);
        Assert.Equal(3, Assert.Single(await bench.LoggedAsync(Bench.Second)).Sequence);
        Assert.DoesNotContain(await bench.ExportAsync("journal"), line => line.Contains("old note"));
        Assert.Equal(["distress"], bench.AlertKinds);
    }

    [Fact]
    public async Task Retention_works_through_more_than_one_step_can_delete()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab, options => options with
        {
            Retention = TimeSpan.FromMinutes(15),
        });
        for (int index = 0; index < 11_000; index++)
        {
            bench.Hear(bench.Next() with { MeasuredAt = bench.Now.AddHours(-1).AddSeconds(index / 5.0) });
        }

        bench.Hear();
        await bench.Station.FlushAsync();
        bench.Pass(600);

        await Bench.UntilAsync(() => bench.Station.Log.Read(database => database.Count("SELECT count(*) FROM readings")) == 1);
        Assert.Equal(11_001, Assert.Single(await bench.LoggedAsync()).Sequence);
    }

    [Fact]
    public async Task Playback_shows_floors_and_alerts_as_they_stood()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        var start = bench.Now;
        bench.Hear(bench.Next() with { Floor = 1 });
        bench.Pass(10);
        bench.Hear(Conditions.Distress);
        bench.Pass(10);
        await bench.Actions.ClearAsync(bench.Alerts[0].Id, "Command");
        var playback = new Playback(bench.Station.Log, bench.Station.Sites);

        var (before, during, after) = (
            playback.TakeSnapshot(start.AddSeconds(5)), playback.TakeSnapshot(start.AddSeconds(15)),
            playback.TakeSnapshot(start.AddSeconds(25)));

        Assert.Equal((1, 0), (before.Wearers[0].Floor, before.Board.Alerts.Count));
        Assert.Equal((2, null), (during.Wearers[0].Floor, during.Board.Alerts.Single().AcknowledgedBy));
        Assert.Equal(("lost", 0), (after.Wearers[0].Signal, after.Board.Alerts.Count));
    }

    [SkippableFact]
    [UnsupportedOSPlatform("windows")]
    public async Task A_new_log_is_private_even_in_a_folder_that_is_not()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no file modes.");
        await using var bench = await Bench.StartAsync(Profile.Lab);
        string path = Database.PathIn(bench.Options.DataFolder);
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Assert.Equal((Private, Private), (File.GetUnixFileMode(path), File.GetUnixFileMode($"{path}-wal")));
    }

    [Fact]
    public async Task A_second_console_on_the_same_log_is_refused()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        var refusal = await Assert.ThrowsAsync<UserException>(() => StationHost.StartAsync(new ScriptedSource(), bench.Options));
        Assert.Contains("Another aed is writing", refusal.Message);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 99", "version 99")]
    [InlineData("PRAGMA application_id = 7", "not an aed log")]
    [InlineData(null, "not a database")]
    public async Task A_newer_or_foreign_or_ruined_file_is_refused_and_left_alone(string change, string expected)
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        await bench.StopAsync();
        string path = Database.PathIn(bench.Options.DataFolder);
        if (change is null)
        {
            await File.WriteAllTextAsync(path, "time_s,ax_mps2\n0,9.8\n");
        }
        else
        {
            using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
            connection.Open();
            new SqliteCommand(change, connection).ExecuteNonQuery();
        }

        byte[] before = await File.ReadAllBytesAsync(path);
        Assert.Contains(expected, (await Assert.ThrowsAsync<UserException>(bench.RestartAsync)).Message);
        Assert.Equal(before, await File.ReadAllBytesAsync(path));
    }
}
