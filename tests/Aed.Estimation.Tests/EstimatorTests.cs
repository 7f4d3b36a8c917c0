using Aed.Firmware.Estimation;
using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Estimation.Tests;

public class EstimatorTests
{
    private static readonly float[] Nonsense =
        [float.NaN, float.PositiveInfinity, float.NegativeInfinity, float.MaxValue, -1, 0, 1e-40f, 500];

    [Fact]
    public void Nonsense_never_reaches_the_estimate_and_tracking_recovers_from_it()
    {
        foreach (int seed in Trial.Seeds)
        {
            var random = new Random(seed);
            var trial = new Trial();
            float Any(float usual) => random.Next(30) == 0 ? Nonsense[random.Next(Nonsense.Length)] : usual;
            float Wild(float size) => Any(size * ((2 * random.NextSingle()) - 1));
            for (int i = 0; i < 3000; i++)
            {
                float size = i % 1000 < 500 ? 1 : 0.001f;
                trial.Estimator.AddMotion(Any(0.0135f), Wild(150 * size), Wild(150 * size), Wild(150 * size), Wild(30 * size),
                    Wild(30 * size), Wild(30 * size));
                trial.Estimator.AddPressure(100_800 + Wild(300));
                trial.Estimator.AddMagneticField(Wild(60), Wild(60), Wild(60));
                Assert.True(float.IsFinite(trial.Estimate.HeightM + trial.Estimate.SigmaM + trial.Estimate.StrideTurnRad));
            }

            double? beforeM = null;
            var route = new Route().Stand(60).Walk(80).Mark("foot").Storey(Trial.StoreyM).Finish();
            trial.Run(route, Trial.Settings(seed), trial => beforeM ??= trial.Truth.Mark == "foot" ? trial.ErrorM : null);
            Assert.Equal(beforeM!.Value, trial.ErrorM, tolerance: 1);
        }
    }

    [Fact]
    public void The_height_carries_over_a_change_of_method_and_back()
    {
        var route =
            Walks.Start.Storey(Trial.StoreyM).Walk(5).Mark("paper").Stand(4).Storey(Trial.StoreyM).Stand(3).Mark("").Stand(2)
            .Storey(Trial.StoreyM).Finish();

        var trials = Trial.RunAll(route, eachSample: trial =>
            trial.Estimator.SetMethod(trial.Truth.Mark == "paper" ? Method.Barometer : Method.Fused));

        Assert.InRange(trials.MostErrorM(), 0, 0.7);
    }

    [Fact]
    public void Sampling_allocates_nothing()
    {
        var samples = Simulator.Run(Walks.Start.Storey(Trial.StoreyM).Elevator(-Trial.StoreyM).Finish(), 1).ToArray();

        // .NET makes static arrays on first use; the device makes them at boot.
        AllocatedBytes(new Trial(Trial.Tower));

        Assert.Equal(0, AllocatedBytes(new Trial(Trial.Tower)));

        long AllocatedBytes(Trial trial)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var sample in samples)
            {
                trial.Add(sample, 1 / 74f);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void The_stand_ins_for_Math_agree_with_it()
    {
        for (float x = -15; x < 15; x += 0.037f)
        {
            Assert.Equal(1, Numeric.Exp(x) / Math.Exp(x), tolerance: 1e-3);
            Assert.Equal(1, Numeric.Sqrt(MathF.Exp(3 * x)) / Math.Exp(1.5 * x), tolerance: 1e-5);
            Assert.Equal(Math.IEEERemainder(x, Math.Tau), Numeric.Atan2(3 * MathF.Sin(x), 3 * MathF.Cos(x)), tolerance: 3e-5);
        }
    }

    [Fact]
    public void Pressure_gives_the_heights_of_the_standard_atmosphere_and_of_room_air()
    {
        Assert.Equal(500, Atmosphere.RiseM(101_325, 95_461), tolerance: 0.1);
        Assert.Equal(287.05 * 293.15 / 9.80665 * Math.Log(1 / 0.95), Atmosphere.IndoorRiseM(100_000, 95_000), tolerance: 0.1);
    }
}
