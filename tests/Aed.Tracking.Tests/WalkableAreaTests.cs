using Aed.Common;

namespace Aed.Tracking.Tests;

public class WalkableAreaTests
{
    private static readonly WalkableArea Rooms = new(Scene.Plan(
        (ShapeKind.Outline, "POLYGON ((-10 0, 10 0, 10 10, -10 10, -10 0))"),
        (ShapeKind.Wall, "LINESTRING (0 0, 0 10)"),
        (ShapeKind.Wall, "LINESTRING (-10 1, -1 10)"),
        (ShapeKind.Door, "POLYGON ((-0.1 4, 0.1 4, 0.1 5, -0.1 5, -0.1 4))"),
        (ShapeKind.Block, "POLYGON ((6 6, 8 6, 8 8, 6 8, 6 6))")));

    [Theory]
    [InlineData(-1, 2, 1, 2, false)]
    [InlineData(-1, 4.5, 1, 4.5, true)]
    [InlineData(1, 1, 1, 9, true)]
    [InlineData(5, 7, 6.5, 7, false)]
    [InlineData(9, 1, 11, 1, false)]
    [InlineData(-5, 5, -6, 6, false)]
    [InlineData(2, 2, 2, 2, true)]
    public void Walls_blocks_and_the_outline_stop_a_step_and_doors_do_not(
        double x1, double y1, double x2, double y2, bool canPass) =>
        Assert.Equal(canPass, Rooms.CanPass(new PlanPoint(x1, y1), new PlanPoint(x2, y2)));

    [Theory]
    [InlineData(2, 2, true)]
    [InlineData(7, 7, false)]
    [InlineData(12, 2, false)]
    public void People_stand_inside_the_outline_and_outside_blocks(double xM, double yM, bool canStand) =>
        Assert.Equal(canStand, Rooms.Contains(new PlanPoint(xM, yM)));

    [Theory]
    [InlineData("LINESTRING (0 0, 10 0)", "no area")]
    [InlineData("POLYGON ((0 0, 50000 0, 0 20000, 0 0))", "metres")]
    public void An_unusable_plan_is_refused(string wall, string cause) =>
        Assert.Contains(cause, Assert.Throws<UserException>(() => new WalkableArea(Scene.Plan((ShapeKind.Wall, wall)))).Message);
}
