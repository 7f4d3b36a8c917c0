using Aed.Benchmarks.Tracking.Trials;
using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;
using Aed.Tracking.Schemes;

namespace Aed.Tracking.Tests;

/// <summary>The figures of docs/tracking.md, on part of the data where the whole would take long.</summary>
public class TargetTests
{
    [SkippableFact]
    public void Orientation_beside_a_magnet_beats_the_published_Mahony_filter() =>
        Assert.InRange(OrientationTrial.RmseDeg(Repository.Recording("unscored/orientation/broad-28-magnet.csv.gz")), 0, 6.33);

    [SkippableFact]
    public void Distance_is_within_four_percent_on_average_after_calibration() =>
        Assert.InRange(new StepLengthTrial(Repository.Recording("unscored/step-length"))
            .Run(new Gait { Model = StepLengthModel.Cadence }).Average(Math.Abs), 0, 0.04);

    [SkippableFact]
    public void Adaptive_weighting_beats_a_fixed_weight_which_beats_Wifi_alone()
    {
        // The walks of one survey session, which share a part of the mall; each is tracked on a map made without it.
        var trial = new MallTrial(FloorPlan.Load(Repository.Recording("track-mall/plan.geojson")));
        var folds = MallTrial.Folds(MallTrial.Read(Directory.GetFiles(Repository.Recording("track-mall/survey"), "5dd9ef*")), 4);
        double MeanErrorM(FusionMethod method)
        {
            var errors = new Errors();
            foreach (var (radioMap, tested) in folds)
            {
                var map = new ContextMap(trial.Building, radioMap, Radios.Wifi);
                MallTrial.Track(map, tested, new TrackerOptions { Fusion = method }, errors);
            }

            return errors.MeanM;
        }

        Assert.InRange(MeanErrorM(FusionMethod.Fixed), MeanErrorM(FusionMethod.Adaptive), MeanErrorM(FusionMethod.Fixes));
    }

    [SkippableFact]
    public void A_real_walk_is_followed_across_three_floors()
    {
        var trial = new HcuTrial(Repository.Recording("unscored/hcu"));

        var tracks = Enumerable.Range(1, 3)
            .Select(seed => trial.KnownStart with { Particles = ParticleSettings.Phone with { Seed = seed } })
            .Select(options => trial.Track(options, StepLengthModel.Cadence))
            .ToList();

        Assert.All(tracks, track => Assert.Equal([0, 1, 4], TrackPoint.Stays(track).Select(stay => stay[0].Level)));
        var errorsM = tracks.SelectMany(track => trial.Scored.Select(mark => Errors.Latest(track, mark).At.DistanceM(mark.At)));
        Assert.InRange(errorsM.Average(), 0, 4);
    }

    [SkippableFact]
    public void A_real_walk_two_floors_down_is_not_called_outdoors_although_satellites_are_heard()
    {
        var (first, second) = new IpinTrial(Repository.Recording("unscored/ipin-logs")).Descents();

        var below = IpinTrial.Track(second, [first], new TrackerOptions()).FindAll(pair => pair.Mark.Level == -2);

        Assert.Equal([-2, -2, -2], below[1..].Select(pair => pair.Found.Level));
        Assert.InRange(below.Average(pair => pair.Found.At.DistanceM(pair.Mark.At)), 0, 8);
    }

    [Fact]
    public void Simulated_wearers_are_within_two_metres_as_often_as_in_Lins_paper_with_as_few_particles()
    {
        var building = SimulatedOffice.Build(SimulatedOffice.Site);
        var score = new OfficeScore();

        for (int seed = 1; seed <= 4; seed++)
        {
            new OfficeTrial(seed).Run(building, ParticleSettings.Calf with { Seed = seed }, score);
        }

        Assert.InRange(score.Errors.ShareWithin(2), 0.967, 1);
        Assert.InRange(score.ParticleCounts.Average(), 0, 250);
        Assert.InRange(score.StridesToLocate.Average(), 0, 100);
    }
}
