using System.Globalization;
using System.Text;
using System.Text.Json;
using Aed.Recordings;
using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Cli.Tests;

public sealed class TrackingCommandTests : IDisposable
{
    private const string Corridor = """
        {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"kind": "outline"},
         "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [40, 0], [40, 4], [0, 4], [0, 0]]]}}]}
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("particles")]
    [InlineData("adaptive")]
    public async Task A_surveyed_corridor_locates_a_later_walk(string fusion)
    {
        var run = await Track(PhoneWalk("walk.txt", seconds: 15), "--fusion", fusion, "--format", "csv");

        string[] rows = Lines(run);
        Assert.Equal("time_s,x_m,y_m,sigma_m,floor,event,radios", rows[0]);
        Assert.Equal(2 + 1.2 * 15, double.Parse(rows[^1].Split(',')[1], CultureInfo.InvariantCulture), 2.5);
        Assert.Contains(rows, row => row.EndsWith(",0,wifi,wifi", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Rows_depend_neither_on_later_samples_nor_on_waypoints()
    {
        string[] whole = Lines(await Track(PhoneWalk("whole.txt", seconds: 15, hasWaypoints: true), "--format", "csv"));
        string[] part = Lines(await Track(PhoneWalk("part.txt", seconds: 9), "--format", "csv"));

        Assert.True(part.Length > 10);
        Assert.Equal(part, whole[..part.Length]);
    }

    [Fact]
    public async Task A_track_is_summarised_and_drawn()
    {
        var run = await Track(PhoneWalk("walk.txt", seconds: 6), "--plot", _folder.PathOf("walk.svg"));

        Assert.Contains("Radios needed: wifi", run.Output);
        Assert.Contains("Floor 0", File.ReadAllText(_folder.PathOf("walk.svg")));
    }

    [Fact]
    public async Task A_calf_recording_is_exported_in_degrees_when_the_site_is_placed()
    {
        string recording = _folder.PathOf("calf.csv");
        RecordingCsv.Save(recording, Simulator.Run(new Route().Stand(3).Walk(20).Stand(1), 1).Select(step => step.Sample));
        string site = _folder.Write(
            "site.json",
            """
            {"name": "Lab", "floors": [{"level": 0, "height_m": 0}], "plan_frame": {"latitude_deg": 0, "longitude_deg": 10}}
            """);

        var run = await AedRun.Of("track", recording, "--site", site, "--start", "0,0", "--heading", "90", "--format", "geojson");

        Assert.True(run.ExitCode == 0, run.Error);
        using var document = JsonDocument.Parse(run.Output);
        var end = document.RootElement.GetProperty("features")[0].GetProperty("geometry").GetProperty("coordinates")
            .EnumerateArray().Last();
        const double MetresPerDegree = 111_000;
        Assert.Equal(0, (end[0].GetDouble() - 10) * MetresPerDegree, 3.0);
        Assert.Equal(20, end[1].GetDouble() * MetresPerDegree, 4.0);
    }

    [Fact]
    public async Task The_calibrated_scale_gives_the_known_distance()
    {
        string walk = PhoneWalk("walk.txt", seconds: 10);
        string scale = (await AedRun.Of("gait", walk, "--distance", "15")).Output.Trim().Split(' ')[^1];

        var run = await AedRun.Of("track", walk, "--step-scale", scale);

        Assert.Contains("steps, 15.0 m", run.Output);
        Assert.Contains("relative to its start", run.Error);
    }

    [Fact]
    public async Task Walks_of_different_lengths_calibrate_nothing()
    {
        var run = await AedRun.Of("gait", PhoneWalk("a.txt", seconds: 3), PhoneWalk("b.txt", seconds: 9), "--distance", "5");

        Assert.Contains("No one gait fits", run.Error);
    }

    [Fact]
    public async Task A_long_straight_walk_with_no_map_stays_straight_and_is_never_lost()
    {
        var run = await AedRun.Of("track", PhoneWalk("walk.txt", seconds: 200), "--heading", "90", "--format", "csv");

        double[] last = [.. Lines(run)[^1].Split(',')[1..3].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        Assert.Equal(0, last[0], 1.0);
        Assert.Equal(240, last[1], 20.0);
    }

    [Fact]
    public async Task A_position_that_was_lost_is_not_given_as_the_last()
    {
        string plan = _folder.Write("plan.geojson", Corridor);

        var run = await AedRun.Of("track", PhoneWalk("walk.txt", seconds: 40), "--plan", plan, "--start", "35,2");

        Assert.Matches("Lost at|found again at", run.Output);
    }

    [Fact]
    public async Task A_forgotten_map_name_costs_no_walk()
    {
        string first = PhoneWalk("a.txt", seconds: 6, hasWaypoints: true);
        string before = File.ReadAllText(first);

        var run = await AedRun.Of("survey", "--out", first, PhoneWalk("b.txt", seconds: 6, hasWaypoints: true));

        Assert.Contains("would overwrite", run.Error);
        Assert.Equal(before, File.ReadAllText(first));
    }

    [Fact]
    public async Task Phone_options_are_refused_for_a_calf()
    {
        var run = await AedRun.Of("track", PhoneWalk("walk.txt", seconds: 1), "--mount", "calf", "--steps", "pan-tompkins");

        Assert.Contains("--mount carried", run.Error);
    }

    [Theory]
    [InlineData("--radios", "gps", "plan_frame")]
    [InlineData("--start", "1;2", "two numbers")]
    [InlineData("--start", "100,2", "outside the plan")]
    [InlineData("--radios", "lora", "wifi,ble,gps")]
    [InlineData("--floor", "3", "no level 3")]
    [InlineData("--step-scale", "NaN", "from 0.2 to 5")]
    [InlineData("--fusion", "best", "adaptive")]
    [InlineData("--radio-map", "absent.json", "aed survey")]
    public async Task A_bad_option_is_named(string option, string value, string cause)
    {
        var run = await Track(PhoneWalk("walk.txt", seconds: 1), option, value);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task A_walk_that_fits_many_places_gets_no_position()
    {
        var run = await Track(PhoneWalk("walk.txt", seconds: 3), "--radios", "none");

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains("no single place fits", run.Error);
    }

    [Fact]
    public async Task A_survey_without_waypoints_keeps_the_old_map()
    {
        string map = _folder.Write("old.json", "old");

        var run = await AedRun.Of("survey", PhoneWalk("walk.txt", seconds: 5), "--out", map);

        Assert.Contains("nothing to map", run.Error);
        Assert.Equal((1, "old"), (run.ExitCode, File.ReadAllText(map)));
    }

    private static string[] Lines(AedRun run) => run.Output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);

    private async Task<AedRun> Track(string walk, params string[] options)
    {
        string map = _folder.PathOf("map.json");
        Assert.Equal(
            0, (await AedRun.Of("survey", PhoneWalk("survey.txt", seconds: 30, hasWaypoints: true), "--out", map)).ExitCode);
        return await AedRun.Of(
            ["track", walk, "--radio-map", map, "--plan", _folder.Write("plan.geojson", Corridor), .. options]);
    }

    /// <summary>East along the corridor at 1.2 m/s, past an access point every 8 m.</summary>
    private string PhoneWalk(string name, int seconds, bool hasWaypoints = false)
    {
        var text = new StringBuilder();
        for (int ms = 0; ms <= 1000 * seconds; ms += 20)
        {
            long clockMs = 1_600_000_000_000 + ms;
            double xM = 2 + 1.2 * ms / 1000;
            void Line(FormattableString fields) =>
                text.Append(clockMs).Append("\tTYPE_").Append(FormattableString.Invariant(fields)).Append('\n');

            Line($"ACCELEROMETER\t0\t0\t{9.81 + 2.2 * Math.Sin(Math.Tau * ms / 500)}\t3");
            Line($"GYROSCOPE\t0\t0\t0\t3");
            Line($"MAGNETIC_FIELD\t-20\t0\t-42\t3");
            if (hasWaypoints && ms % 5000 == 0)
            {
                Line($"WAYPOINT\t{xM}\t2");
            }

            for (int point = 0; point < 6 && ms % 2000 == 500; point++)
            {
                double rssiDbm = -35 - 30 * Math.Log10(2 + Math.Abs(xM - 8 * point));
                Line($"WIFI\tlab\t02:00:00:00:00:0{point}\t{rssiDbm:F0}\t2412\t{clockMs}");
            }
        }

        return _folder.Write(name, text.ToString());
    }
}
