using Aed.Recordings;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;
using NetTopologySuite.IO;

namespace Aed.Tracking.Tests;

/// <summary>Small made-up buildings, walks and radio worlds.</summary>
internal static class Scene
{
    public const double StepM = 0.7;
    public const double StepS = 0.5;

    /// <summary>A corridor 2 m wide that runs 30 m east and then 20 m north.</summary>
    public static FloorPlan Elbow { get; } = Plan((ShapeKind.Outline, "POLYGON ((0 0, 30 0, 30 20, 28 20, 28 2, 0 2, 0 0))"));

    public static FloorPlan Hall { get; } = Plan((ShapeKind.Outline, "POLYGON ((0 0, 60 0, 60 20, 0 20, 0 0))"));

    public static FloorPlan Plan(params (ShapeKind Kind, string Text)[] shapes) =>
        new([.. shapes.Select(shape => new PlanShape(shape.Kind, new WKTReader().Read(shape.Text)))]);

    public static FloorLayout Layout(FloorPlan plan, params Port[] ports) => new(new WalkableArea(plan), ports);

    public static Site SiteOf(int floors) => new()
    {
        Name = "Test",
        Floors = [.. Enumerable.Range(0, floors).Select(level => new Floor { Level = level, HeightM = 3 * level })],
    };

    public static Building BuildingOf(Site site, FloorPlan plan) =>
        new(site, site.Floors.ToDictionary(floor => floor.Level, _ => plan));

    /// <summary>Exact steps through the corners, each with the place where it ends.</summary>
    public static IEnumerable<(Step Step, PlanPoint At)> Walk(bool hasCompass, params (double XM, double YM)[] corners)
    {
        double timeS = 0;
        double? headingRad = null;
        var points = Array.ConvertAll(corners, corner => new PlanPoint(corner.XM, corner.YM));
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            double legRad = (to - from).HeadingRad;
            double? compassRad = hasCompass ? legRad : null;
            yield return (new Step(timeS += StepS, 0, Angle.Wrap(legRad - (headingRad ?? legRad)), compassRad), from);
            headingRad = legRad;
            int steps = (int)Math.Round(from.DistanceM(to) / StepM);
            for (int step = 1; step <= steps; step++)
            {
                var at = from.Towards(to, (double)step / steps);
                yield return (new Step(timeS += StepS, from.DistanceM(to) / steps, 0, compassRad), at);
            }
        }
    }

    /// <summary>What is heard in the hall, whose every floor has its own transmitters along both long walls.</summary>
    public static RadioScan Scan(double timeS, PlanPoint at, int level = 0, RadioKind kind = RadioKind.Wifi) => new(
        timeS,
        kind,
        AgeS: 0,
        Enumerable.Range(0, 14).ToDictionary(
            index => $"{kind} {level} {index}",
            index => -35 - 35 * Math.Log10(1 + at.DistanceM(new PlanPoint(index / 2 * 10, index % 2 * 20)))));

    /// <summary>The hall, surveyed along three lines.</summary>
    public static RadioMap Survey(params (int Level, RadioKind Kind)[] layers)
    {
        var survey = new Survey();
        foreach (var (level, kind) in layers)
        {
            foreach (double yM in (double[])[2, 10, 18])
            {
                survey.Add(new SurveyWalk(
                    [new Waypoint(0, level, new PlanPoint(0, yM)), new Waypoint(60, level, new PlanPoint(60, yM))],
                    [],
                    [.. Enumerable.Range(0, 30)
                        .Select(scan => Scan(2 * scan, new PlanPoint(2 * scan + Fingerprint.LeadM, yM), level, kind))]));
            }
        }

        return survey.ToMap();
    }

    public static void AssertNear(double xM, double yM, PlanPoint? actual, double withinM)
    {
        Assert.NotNull(actual);
        Assert.True(actual.Value.DistanceM(new PlanPoint(xM, yM)) <= withinM, $"{actual} is over {withinM} m from ({xM}, {yM}).");
    }
}
