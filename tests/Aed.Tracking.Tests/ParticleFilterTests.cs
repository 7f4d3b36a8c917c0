using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;

namespace Aed.Tracking.Tests;

public class ParticleFilterTests
{
    private static readonly Port West = new(ConnectorKind.Elevator, new PlanPoint(5, 10), 1.5);
    private static readonly Port East = new(ConnectorKind.Elevator, new PlanPoint(55, 10), 1.5);

    [Fact]
    public void Walls_alone_find_a_walker_with_no_start_and_no_compass_and_the_cloud_then_shrinks()
    {
        var filter = new ParticleFilter(ParticleSettings.Calf, Scene.Layout(Scene.Elbow));

        Walk(filter, hasCompass: false, (2, 1), (6, 1));
        Assert.Null(filter.Position);

        Walk(filter, hasCompass: false, (6, 1), (29, 1), (29, 15));
        Scene.AssertNear(29, 15, filter.Position?.At, withinM: 2);
        Assert.InRange(filter.ParticleCount, 50, 600);
    }

    [Fact]
    public void A_stride_goes_the_way_that_its_turn_ends()
    {
        var filter = new ParticleFilter(ParticleSettings.Calf, Scene.Layout(Scene.Hall), startHeadingRad: 0);
        filter.Observe(Fix.Exact(0, new PlanPoint(10, 10)));

        filter.Move(new Step(1, LengthM: 1.5, TurnRad: Math.PI / 2));

        Scene.AssertNear(10, 11.5, filter.Position?.At, withinM: 0.2);
    }

    [Fact]
    public void The_seed_decides_the_result()
    {
        PositionEstimate? Run(int seed)
        {
            var filter = new ParticleFilter(ParticleSettings.Calf with { Seed = seed }, Scene.Layout(Scene.Elbow));
            Walk(filter, hasCompass: true, (2, 1), (29, 1), (29, 15));
            return filter.Position;
        }

        Assert.Equal(Run(1), Run(1));
        Assert.NotEqual(Run(1), Run(2));
    }

    [Fact]
    public void It_recovers_after_every_particle_has_walked_into_a_wall()
    {
        var filter = new ParticleFilter(ParticleSettings.Calf, Scene.Layout(Scene.Elbow));
        filter.Observe(Fix.Exact(0, new PlanPoint(29, 15)));

        Walk(filter, hasCompass: true, (1, 1), (29, 1), (29, 18), (29, 1), (10, 1));

        Scene.AssertNear(10, 1, filter.Position?.At, withinM: 3);
    }

    [Fact]
    public void Fixes_pull_it_back_from_a_wrong_place()
    {
        var filter = new ParticleFilter(ParticleSettings.Calf, Scene.Layout(Scene.Hall));
        filter.Observe(Fix.Exact(0, new PlanPoint(5, 10)));

        for (int second = 0; second < 10; second++)
        {
            filter.Observe(Fix.Gps(second, new PlanPoint(50, 10), accuracyM: 3));
        }

        Scene.AssertNear(50, 10, filter.Position?.At, withinM: 3);
    }

    [Fact]
    public void An_arrival_locates_a_lost_walker_only_if_one_port_fits()
    {
        var filter = new ParticleFilter(ParticleSettings.Calf, Scene.Layout(Scene.Hall));

        filter.Arrive(new Arrival(Scene.Layout(Scene.Hall), [West, East]));
        Assert.Null(filter.Position);

        filter.Arrive(new Arrival(Scene.Layout(Scene.Hall), [East]));
        Scene.AssertNear(55, 10, filter.Position?.At, withinM: 1);
    }

    [Fact]
    public void An_arrival_moves_a_located_walker_to_the_nearest_port()
    {
        var filter = new ParticleFilter(ParticleSettings.Calf, Scene.Layout(Scene.Hall), startHeadingRad: 0);
        filter.Observe(Fix.Exact(0, new PlanPoint(18, 10)));

        filter.Arrive(new Arrival(Scene.Layout(Scene.Hall), [West, East]));

        Scene.AssertNear(5, 10, filter.Position?.At, withinM: 1);
    }

    [Fact]
    public void Steps_on_stairs_draw_the_position_to_the_stairs()
    {
        var stairs = new Port(ConnectorKind.Stairs, new PlanPoint(36, 10), 3);
        var filter = new ParticleFilter(ParticleSettings.Phone, Scene.Layout(Scene.Hall, stairs), startHeadingRad: 0);
        filter.Observe(Fix.Exact(0, new PlanPoint(30, 10)) with { SigmaM = 4 });

        for (int step = 0; step < 12; step++)
        {
            filter.Move(new Step(step, LengthM: 0.05, TurnRad: 0), new Footing(IsBetweenFloors: true, ConnectorKind.Stairs));
        }

        Scene.AssertNear(36, 10, filter.Position?.At, withinM: 1.5);
    }

    [Fact]
    public void Someone_who_stands_still_gains_less_from_each_fix_until_they_move_on()
    {
        var novelty = new FixNovelty();

        double[] worths = [.. Enumerable.Range(0, 20).Select(second => novelty.Add(Fix.Gps(second, default, accuracyM: 5)))];
        novelty.Add(new Step(20, LengthM: 50, TurnRad: 0));

        Assert.Equal(1, worths[0]);
        Assert.InRange(worths.Sum(), 1, 5);
        Assert.InRange(novelty.Add(Fix.Gps(21, default, accuracyM: 5)), 0.95, 1);
    }

    [Fact]
    public void New_particles_doubt_a_step_scale_that_the_cloud_has_settled_on()
    {
        var cloud = new ParticleCloud(ParticleSettings.Calf, new Dice(1));
        cloud.Sow(100, 1, () => default, () => new Particle { Scale = 0.6 }, area: null);

        var relatives = cloud.Relatives(headingSigmaRad: 0);

        Assert.InRange(Enumerable.Range(0, 100).Count(_ => relatives().Scale > 0.8), 30, 70);
    }

    [Fact]
    public void Mean_shift_separates_clouds_and_ranks_them_by_weight()
    {
        var dice = new Dice(1);
        Particle[] particles = [.. Enumerable.Range(0, 400)
            .Select(index => new Particle { At = dice.Near(new PlanPoint(index < 100 ? 0 : 20, 0), 1), Weight = 1.0 / 400 })];

        var clusters = MeanShift.Cluster(particles);

        Assert.Equal([0.75, 0.25], clusters.Select(cluster => Math.Round(cluster.Weight, 2)));
        Scene.AssertNear(20, 0, clusters[0].Centre, withinM: 0.3);
    }

    private static void Walk(ParticleFilter filter, bool hasCompass, params (double, double)[] corners)
    {
        foreach (var (step, _) in Scene.Walk(hasCompass, corners))
        {
            filter.Move(step);
        }
    }
}
