using System.Text;
using System.Text.RegularExpressions;
using Aed.Station.Storage;

namespace Aed.Station.Tests;

public sealed class ErasureTests
{
    private const string Id = "C0FFEE123456";
    private const string Name = "Room 77";

    /// <summary>The row that records the erasure, and its index.</summary>
    private const int MentionsLeft = 2;

    [Fact]
    public async Task Only_the_id_and_the_time_stay_in_the_files_and_the_others_are_spared()
    {
        const int Readings = 1500;
        await using var bench = await Bench.StartAsync(Profile.Care);
        await bench.Actions.ConfigureAsync(Id, Name, restrictedFloors: null);
        for (int index = 0; index < Readings; index++)
        {
            bench.Hear(Conditions.Fallen, Id);
            bench.Hear();
        }

        Assert.Contains(Name, ReadLogFiles(bench));

        await bench.Actions.DeleteWearerAsync(Id);

        Assert.DoesNotContain(Name, ReadLogFiles(bench), StringComparison.Ordinal);
        Assert.Equal(MentionsLeft, Regex.Count(ReadLogFiles(bench), Id));
        Assert.Equal([Id], bench.Output.Forgotten);
        Assert.Empty(bench.Alerts);
        Assert.Equal(Readings, (await bench.LoggedAsync()).Count);
    }

    [Fact]
    public async Task Someone_reading_the_log_only_delays_it()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        await bench.Actions.ConfigureAsync(Id, Name, restrictedFloors: null);
        using (var export = Database.OpenToRead(bench.Options.DataFolder))
        using (var rows = export.Query("SELECT * FROM wearers", row => row.Text("name")).GetEnumerator())
        {
            rows.MoveNext();
            await bench.Actions.DeleteWearerAsync(Id);
        }

        await bench.Station.FlushAsync();
        Assert.DoesNotContain(Name, ReadLogFiles(bench), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Back_fill_does_not_bring_it_back_even_after_a_restart_and_outputs_are_told_again()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        var fall = bench.Next(Id) with { Conditions = Conditions.Fallen };
        bench.Hear(fall);
        bench.Pass(5);
        await bench.Actions.DeleteWearerAsync(Id);
        bench.Hear(fall with { IsBackfill = true });
        await bench.RestartAsync();
        bench.Pass(5);
        bench.Hear(fall with { IsBackfill = true, HeardAt = bench.Now });

        Assert.Empty(bench.Station.Situation.TakeSnapshot().Wearers);
        Assert.Equal([Id, Id], bench.Output.Forgotten);

        var since = bench.Next(Id) with { IsBackfill = true };
        bench.Hear(since);
        Assert.Equal([since], await bench.LoggedAsync(Id));
    }

    private static string ReadLogFiles(Bench bench) =>
        string.Concat(Directory.GetFiles(bench.Options.DataFolder, "aed.db*").Select(path =>
        {
            using var reader = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), Encoding.Latin1);
            return reader.ReadToEnd();
        }));
}
