using Aed.Common;
using Aed.Recordings;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;

namespace Aed.Tracking.Tests;

public sealed class RadioTests : IDisposable
{
    private const string Head =
        """{"format": "aed-radio-map", "version": 1, "layers": [{"level": 0, "radio": "wifi", "addresses": ["a"], """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_scan_is_placed_on_a_surveyed_line(bool isBle)
    {
        var kind = isBle ? RadioKind.Ble : RadioKind.Wifi;

        var match = new Fingerprinter(Scene.Survey((0, kind)).Layers[0]).Match(Scene.Scan(0, new PlanPoint(33, 10), kind: kind));

        Scene.AssertNear(33, 10, match.Fix.At, withinM: 1.5);
    }

    [Fact]
    public void The_likelihood_peaks_between_the_surveyed_lines_where_the_scan_was_made()
    {
        var fix = new Fingerprinter(Scene.Survey((0, RadioKind.Wifi)).Layers[0]).Match(Scene.Scan(0, new PlanPoint(35, 6))).Fix;

        Assert.InRange(Enumerable.Range(0, 20).MaxBy(yM => fix.LogAt(new PlanPoint(35, yM), headingRad: 0)), 5, 7);
    }

    [Fact]
    public void A_scan_of_unknown_transmitters_gives_no_fix() =>
        Assert.Null(new Fingerprinter(Scene.Survey((0, RadioKind.Wifi)).Layers[0]).Match(Scene.Scan(0, default, level: 7)));

    [Fact]
    public void Stale_entries_are_left_out_of_a_scan()
    {
        var assembler = new ScanAssembler(RadioKind.Wifi);
        assembler.Add(Entry.Of(new RadioObservation(100, RadioKind.Wifi, "fresh", -50, LastSeenS: 99)));
        assembler.Add(Entry.Of(new RadioObservation(100, RadioKind.Wifi, "stale", -40, LastSeenS: 75)));

        Assert.Equal(["fresh"], assembler.Add(new Entry(new Sample(101, null))).RssiDbm.Keys);
    }

    [Fact]
    public void A_survey_paces_scans_by_steps_and_learns_the_compass_offset()
    {
        var survey = new Survey();
        survey.Add(new SurveyWalk(
            [new Waypoint(0, 0, default), new Waypoint(30, 0, new PlanPoint(10, 0))],
            [.. Enumerable.Range(21, 10).Select(second => new Step(second, 1, 0, CompassRad: double.DegreesToRadians(-12)))],
            [Scene.Scan(25, default)]));

        var map = survey.ToMap();

        Assert.Equal(5 + Fingerprint.LeadM, map.Layers[0].Fingerprints[0].XM, 0.6);
        Assert.Equal(12, map.CompassOffsetDeg);
    }

    [Fact]
    public void A_survey_follows_the_steps_round_a_corner_between_two_waypoints()
    {
        var walk = Scene.Walk(hasCompass: false, (0, 0), (0, 7), (7, 7)).ToList();
        var path = new SurveyPath(new SurveyWalk(
            [new Waypoint(0, 0, default), new Waypoint(walk[^1].Step.TimeS, 0, new PlanPoint(7, 7))],
            [.. walk.Select(moment => moment.Step with { LengthM = 0.9 * moment.Step.LengthM })],
            []));

        var corner = path.At(walk.Find(moment => moment.At.YM > 6.9).Step.TimeS);

        Scene.AssertNear(0, 7, corner?.At, withinM: 0.6);
        Assert.Equal(Math.PI / 2, corner.Value.HeadingRad.Value, 0.01);
    }

    [Fact]
    public void A_map_survives_saving_but_a_floor_may_not_come_twice()
    {
        var map = Scene.Survey((0, RadioKind.Wifi), (2, RadioKind.Ble)) with
        {
            CompassOffsetDeg = -3,
            MagneticLayers = [new MagneticLayer(2, [new MagneticReading(1, 2, 3.5f, 20, -40)])],
        };
        string path = _folder.PathOf("map.json.gz");

        RadioMapFile.Save(map, path);

        var loaded = RadioMapFile.Load([path]);
        Assert.Equal(-3, loaded.CompassOffsetDeg);
        Assert.Equal([(0, RadioKind.Wifi), (2, RadioKind.Ble)], loaded.Layers.Select(layer => (layer.Level, layer.Radio)));
        Assert.Equivalent(map.Layers[1].Fingerprints[7], loaded.Layers[1].Fingerprints[7]);
        Assert.Equivalent(map.MagneticLayers, loaded.MagneticLayers);
        Assert.Equal(0x1F, File.ReadAllBytes(path)[0]);
        Assert.Contains("mapped twice", Assert.Throws<UserException>(() => RadioMapFile.Load([path, path])).Message);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("null", "not a radio map")]
    [InlineData("""{"type": "FeatureCollection"}""", "not a radio map")]
    [InlineData("""{"format": "aed-radio-map", "version": 2, "layers": 0}""", "version 2")]
    [InlineData("""{"format": "aed-radio-map", "version": 1, "layers": [null]}""", "damaged")]
    [InlineData(Head, "damaged")]
    [InlineData(Head + """ "fingerprints": [{"x_m": 0, "y_m": 0, "transmitters": [1], "rssi_dbm": [-50]}]}]}""", "out of range")]
    [InlineData(Head + """ "fingerprints": [{"x_m": 0, "y_m": 0, "transmitters": [0], "rssi_dbm": []}]}]}""", "missing")]
    public void A_bad_map_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UserException>(() => RadioMapFile.Load([_folder.Write("map.json", text)])).Message);
}
