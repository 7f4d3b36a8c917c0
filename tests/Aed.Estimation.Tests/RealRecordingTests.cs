using System.Globalization;
using System.IO.Compression;
using Aed.Firmware.Estimation;
using Aed.Recordings;
using Aed.Replay;
using Xunit.Abstractions;

namespace Aed.Estimation.Tests;

public class RealRecordingTests(ITestOutputHelper output)
{
    /// <summary>
    /// No heights were recorded. The rides themselves show one building, with one tall storey and the rest equal.
    /// </summary>
    [SkippableTheory]
    [InlineData("still-p1")]
    [InlineData("still-p3")]
    [InlineData("still-p5")]
    public void Real_elevator_rides_are_whole_storeys(string name)
    {
        const double StoreyM = 4.17, TallStoreyM = 5.45;
        List<double> ridesM = [];
        double startM = 0;
        bool wasRiding = false;
        foreach (var estimate in Replay($"unscored/knee-elevator/{name}.csv.gz"))
        {
            bool isRiding = estimate.Activity is Activity.ElevatorUp or Activity.ElevatorDown;
            if (wasRiding && !isRiding && Math.Abs(estimate.HeightM - startM) > 1)
            {
                ridesM.Add(estimate.HeightM - startM);
            }

            startM = isRiding ? startM : estimate.HeightM;
            wasRiding = isRiding;
        }

        List<double> errorsM = [.. ridesM.Select(rideM => Math.Min(
            Math.Abs(Math.IEEERemainder(rideM, StoreyM)), Math.Abs(Math.IEEERemainder(Math.Abs(rideM) - TallStoreyM, StoreyM))))];
        output.WriteLine($"{name}: {string.Join(' ', ridesM.Select(m => $"{m:F1}"))}");
        output.WriteLine($"From whole storeys: mean {errorsM.Average():F2} m, worst {errorsM.Max():F2} m");
        Assert.InRange(ridesM.Count, 9, 14);
        Assert.InRange(errorsM.Max(), 0, 0.45);
    }

    [SkippableFact]
    public void Strides_are_found_at_an_even_pace_on_every_real_walk()
    {
        string[] paths = [.. Directory.GetFiles(Repository.Recording("calf-terrain"), "*.gz"),
            .. Directory.GetFiles(Repository.Recording("calf-level"), "walk*.gz")];
        foreach (string path in paths)
        {
            var tracker = new CalfTracker();
            List<double> timesS = [];
            foreach (var sample in Recording.Open(path).ReadSamples())
            {
                tracker.Add(sample);
                if (tracker.Estimate.Strides > timesS.Count)
                {
                    timesS.Add(sample.TimeS);
                }
            }

            // A missed stride doubles an interval, and a false one halves it.
            List<double> intervalsS = [.. timesS.Zip(timesS.Skip(1), (before, after) => after - before).Order()];
            double usualS = intervalsS[intervalsS.Count / 2];
            Assert.InRange(usualS, 0.7, 1.4);
            Assert.InRange(
                intervalsS.Average(intervalS => intervalS > 0.65 * usualS && intervalS < 1.5 * usualS ? 1.0 : 0), 0.94, 1);
        }
    }

    /// <summary>The first 80 s are on one floor. The wrist has no gyro, so the pressure is paired with a leg at rest.</summary>
    [SkippableFact]
    public void Spikes_from_a_real_swinging_limb_do_not_move_the_height()
    {
        const int PressureColumn = 6, LevelRows = 4000;
        using var reader = new StreamReader(new GZipStream(
            File.OpenRead(Repository.Recording("unscored/wrist-barometer/stairs-and-lifts.csv.gz")), CompressionMode.Decompress));
        float[] pressuresPa = [.. reader.ReadToEnd().Split('\n').Skip(1).Take(LevelRows)
            .Select(line => 100 * float.Parse(line.Split(',')[PressureColumn], CultureInfo.InvariantCulture))];

        var estimator = new AltitudeEstimator();
        float worstM = 0;
        foreach (float pressurePa in pressuresPa)
        {
            estimator.AddMotion(0.02f, 0, 0, 9.8f, 0, 0, 0);
            estimator.AddPressure(pressurePa);
            worstM = Math.Max(worstM, Math.Abs(estimator.Estimate.HeightM));
        }

        float rawM = Atmosphere.IndoorRiseM(pressuresPa.Max(), pressuresPa.Min());
        output.WriteLine($"Wrist barometer on one floor: the readings span {rawM:F1} m, the estimate {worstM:F2} m");
        Assert.InRange(rawM, 5, 20);
        Assert.InRange(worstM, 0, 0.1);
    }

    private static IEnumerable<Estimate> Replay(string relativePath)
    {
        var tracker = new CalfTracker();
        foreach (var sample in Recording.Open(Repository.Recording(relativePath)).ReadSamples())
        {
            tracker.Add(sample);
            yield return tracker.Estimate;
        }
    }
}
