using Aed.Common;
using Aed.Sites.Learning;

namespace Aed.Sites.Tests;

public sealed class LearningTests
{
    private const double StepS = 0.2;

    private readonly List<WalkPoint> _walk = [new(0, 0, WalkMotion.Level)];

    [Fact]
    public void Floors_and_landings_are_found_up_and_down_from_the_start()
    {
        Stay().Climb(1.6).Stay(2).Climb(1.6).Stay().Climb(3).Stay().Ride(-6.2).Stay().Ride(-2.9).Stay();

        var floors = Learn(startLevel: 1);

        Assert.Equal(
            [(0, -2.9, null), (1, 0, 1), (2, 3.2, null), (3, 6.2, (int?)null)],
            floors.Select(floor => (floor.Level, floor.HeightM, floor.Landings)));
    }

    [Fact]
    public void Floors_are_numbered_from_the_start_even_if_the_walk_leaves_it_at_once()
    {
        Stay(3).Climb(3).Stay().Climb(3).Stay();

        Assert.Equal([(0, 0.0), (1, 3), (2, 6)], Learn().Select(floor => (floor.Level, floor.HeightM)));
    }

    [Fact]
    public void Weather_during_a_long_stay_is_not_taken_for_height()
    {
        Stay().Climb(3).Move(1.8, 900, WalkMotion.Level).Climb(3).Stay();

        Assert.Equal(6, Learn()[2].HeightM, 0.05);
    }

    [Fact]
    public void Repeated_climbs_are_averaged_and_their_scatter_is_kept()
    {
        Stay().Climb(3.4).Stay().Climb(-2.6).Stay();

        var upper = Learn()[1];

        Assert.Equal(3, upper.HeightM);
        Assert.InRange(upper.HeightSigmaM!.Value, 0.45, 0.6);
    }

    [Fact]
    public void Floors_that_may_have_been_passed_are_asked_about_not_guessed()
    {
        Stay().Climb(4).Stay().Ride(9).Stay();

        Assert.Contains("Give the 3 levels with --levels", Assert.Throws<UserException>(() => Learn()).Message);
        Assert.Contains("--levels names 2", Assert.Throws<UserException>(() => Learn(levels: [0, 4])).Message);
        var site = LearntFloors.NewSite("A", Learn(levels: [0, 1, 4]));
        Assert.Equal([0.0, 4, 7, 10, 13], site.Floors.Select(floor => floor.HeightM));
        Assert.True(site.Floors[2].HeightSigmaM > site.Floors[1].HeightSigmaM);
    }

    [Fact]
    public void A_rest_on_a_landing_is_not_made_a_floor()
    {
        Stay().Climb(1.6).Stay().Climb(1.6).Stay();

        Assert.Contains("too close to be floors", Assert.Throws<UserException>(() => Learn()).Message);
    }

    [Fact]
    public void A_walk_on_one_floor_teaches_nothing()
    {
        Stay().Climb(0.5).Stay();

        Assert.Contains("only one floor", Assert.Throws<UserException>(() => Learn()).Message);
    }

    [Fact]
    public void A_draft_keeps_its_datum_and_all_else_that_it_holds()
    {
        var floors = AssumedFloors.Stack([-1, 0, 1, 2], 3.5, isGuess: true)
            .ConvertAll(floor => floor with { Label = $"L{floor.Level}" });
        Stay().Climb(-2.8).Stay();

        var site = LearntFloors.Into(new Site { Name = "A", Floors = floors }, Learn(startLevel: 1));

        Assert.Equal(
            [("L-1", -3.5), ("L0", 0), ("L1", 2.8), ("L2", 6.3)], site.Floors.Select(floor => (floor.Label, floor.HeightM)));
        Assert.InRange(site.Floors[2].HeightSigmaM!.Value, 0.2, 0.4);
        Assert.Throws<UserException>(() => LearntFloors.Into(site, Learn(startLevel: 3)));
    }

    private List<Floor> Learn(int startLevel = 0, int[]? levels = null) =>
        FloorLearner.Learn(StayFinder.Find(_walk, StayFinder.DefaultShortestStayS), startLevel, levels);

    private LearningTests Stay(double durationS = 15) => Move(0, durationS, WalkMotion.Level);

    private LearningTests Climb(double riseM) => Move(riseM, 6, WalkMotion.Stairs);

    private LearningTests Ride(double riseM) => Move(riseM, 10, WalkMotion.Riding);

    private LearningTests Move(double riseM, double durationS, WalkMotion motion)
    {
        var start = _walk[^1];
        int steps = (int)(durationS / StepS);
        _walk.AddRange(Enumerable.Range(1, steps)
            .Select(step => new WalkPoint(start.TimeS + (step * StepS), start.HeightM + (riseM * step / steps), motion)));
        return this;
    }
}
