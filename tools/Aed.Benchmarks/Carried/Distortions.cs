using System.Numerics;
using Aed.Recordings;

namespace Aed.Benchmarks.Carried;

/// <summary>Ways of making a real walk into one that another phone, walker, day or building might have given.</summary>
internal sealed class Distortions(Random random)
{
    private const float GravityMps2 = 9.81f;

    /// <summary>Any orientation, 25 to 100 Hz, 2% of gain error, and biases of 0.25 m/s² and 0.01 rad/s.</summary>
    public FloorWalk OtherImu(FloorWalk walk)
    {
        var turn = Quaternion.CreateFromAxisAngle(Vector3.Normalize(Within(1)), (float)Between(0, Math.Tau));
        Vector3 gain = Vector3.One + Within(0.02), biasMps2 = Within(0.25), biasRadps = Within(0.01);
        Vector3? Turned(Vector3? reading) => reading is { } vector ? Vector3.Transform(vector, turn) : null;

        return walk.With(walk.Samples.Chunk(random.Next(1, 3)).Select(merged => new Sample(
            merged[^1].TimeS,
            (Turned(merged[^1].AccelerationMps2) * gain) + biasMps2,
            Turned(merged[^1].AngularRateRadps) + biasRadps,
            PressurePa: merged[^1].PressurePa ?? merged[0].PressurePa)));
    }

    /// <summary>A reading every 2 s or sooner, with up to 4 Pa of noise, rounded to as much as 10 Pa.</summary>
    public FloorWalk OtherBarometer(FloorWalk walk)
    {
        double periodS = Between(0, 2), noisePa = Between(0, 4), stepPa = Between(0.1, 10), lastS = double.NegativeInfinity;
        return walk.WithPressure((timeS, pressurePa) =>
        {
            if (timeS - lastS < periodS)
            {
                return null;
            }

            lastS = timeS;
            return stepPa * Math.Round((pressurePa + Between(-noisePa, noisePa)) / stepPa);
        });
    }

    /// <summary>Weather of up to 1.5 hPa an hour, and air 5% denser or thinner.</summary>
    public FloorWalk OtherDay(FloorWalk walk)
    {
        double driftPaPerS = Between(-150, 150) / 3600, density = Between(0.95, 1.05);
        double firstPa = walk.Samples.Select(sample => sample.PressurePa).OfType<double>().First();
        return walk.WithPressure((timeS, pressurePa) => firstPa + (density * (pressurePa - firstPa)) + (driftPaPerS * timeS));
    }

    /// <summary>Starts at a later mark, with floor heights up to 0.25 m and 6% out.</summary>
    public FloorWalk OtherStartAndSite(FloorWalk walk)
    {
        var marks = walk.Marks[random.Next(walk.Marks.Length / 2)..];
        double scale = Between(0.94, 1.06);
        var floors = walk.Site.Floors.Select(floor => floor with { HeightM = (scale * floor.HeightM) + Between(-0.25, 0.25) });
        return walk.With(walk.Samples.Where(sample => sample.TimeS >= marks[0].TimeS)) with
        {
            Site = walk.Site with { Floors = [.. floors] },
            StartLevel = marks[0].Level,
            Marks = marks,
        };
    }

    /// <summary>Twelve knocks, each of which leaves the integrated speed up to 0.5 m/s wrong.</summary>
    public FloorWalk Knocks(FloorWalk walk)
    {
        const double KnockS = 0.5;
        var knocks = Events(walk, count: 12, mostSize: 0.5 / KnockS);
        return walk.With(walk.Samples.Select(sample =>
        {
            double knockMps2 = knocks.Sum(knock => Math.Abs(sample.TimeS - knock.TimeS) < KnockS / 2 ? knock.Size : 0);
            return sample with { AccelerationMps2 = sample.AccelerationMps2 * (1 + ((float)knockMps2 / GravityMps2)) };
        }));
    }

    /// <summary>Six pulses of up to 25 Pa, each lasting about 3 s.</summary>
    public FloorWalk Doors(FloorWalk walk)
    {
        var pulses = Events(walk, count: 6, mostSize: 25);
        return walk.WithPressure((timeS, pressurePa) =>
            pressurePa + pulses.Sum(pulse => pulse.Size * Math.Exp(-Math.Pow(timeS - pulse.TimeS, 2))));
    }

    /// <summary>25 to 60 Pa, for 15 to 90 s.</summary>
    public FloorWalk Fan(FloorWalk walk)
    {
        double onS = Between(5, walk.Samples[^1].TimeS), offS = onS + Between(15, 90), spinUpS = Between(0.3, 2.5);
        double fanPa = Between(25, 60) * (random.Next(2) == 0 ? 1 : -1);
        double Since(double seconds) => Math.Clamp(seconds / spinUpS, 0, 1);

        return walk.WithPressure((timeS, pressurePa) => pressurePa + (fanPa * (Since(timeS - onS) - Since(timeS - offS))));
    }

    private (double TimeS, double Size)[] Events(FloorWalk walk, int count, double mostSize) =>
        [.. Enumerable.Range(0, count).Select(_ => (Between(3, walk.Samples[^1].TimeS), Between(-mostSize, mostSize)))];

    private double Between(double least, double most) => least + ((most - least) * random.NextDouble());

    private Vector3 Within(double most) =>
        new((float)Between(-most, most), (float)Between(-most, most), (float)Between(-most, most));
}
