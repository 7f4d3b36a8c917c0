using Aed.Firmware.Estimation;
using Aed.Firmware.Estimation.Gait;

namespace Aed.StrideTraining.Validation;

/// <summary>A spliced recording taken apart into its leg and its air, so that any leg can be tried in any air.</summary>
internal sealed class SplicedWalk
{
    private const double ScaleHeightM = 8434;

    /// <summary>Faster change is the airflow of the swing, which stays with the leg.</summary>
    private const double SmoothingS = 1.1;

    private readonly RealWalk _walk;

    public SplicedWalk(RealWalk walk)
    {
        _walk = walk;
        var samples = walk.Samples;
        double[] errorsM = [.. samples.Select(
            sample => (ScaleHeightM * Math.Log(samples[0].PressurePa!.Value / sample.PressurePa!.Value))
                - walk.HeightM(sample.TimeS))];
        int reach = (int)(SmoothingS / 2 / (samples[1].TimeS - samples[0].TimeS));
        AirM = [.. errorsM.Select((_, i) => errorsM[Math.Max(0, i - reach)..Math.Min(errorsM.Length, i + reach + 1)].Average())];
    }

    public string Wearer => _walk.Wearer;

    /// <summary>What weather, fans and the sensor add to the pressure height at each sample.</summary>
    public double[] AirM { get; }

    /// <summary>The error and the sigma at each true height, in air that runs back and forth if it is too short.</summary>
    public List<(double ErrorM, double SigmaM)> Replay(IStrideModel model, double[] airM)
    {
        var estimator = new AltitudeEstimator(model);
        var samples = _walk.Samples;
        List<(double, double)> results = [];
        for (int i = 1; i < samples.Length && results.Count < _walk.Heights.Length; i++)
        {
            var (force, rate) = (samples[i].AccelerationMps2!.Value, samples[i].AngularRateRadps!.Value);
            float stepS = (float)(samples[i].TimeS - samples[i - 1].TimeS);
            estimator.AddMotion(stepS, force.X, force.Y, force.Z, rate.X, rate.Y, rate.Z);
            int inAir = (int)Math.Abs(Math.IEEERemainder(i, 2 * (airM.Length - 1)));
            estimator.AddPressure((float)(samples[i].PressurePa!.Value * (1 + ((AirM[i] - airM[inAir]) / ScaleHeightM))));
            var truth = _walk.Heights[results.Count];
            if (samples[i].TimeS >= truth.TimeS)
            {
                results.Add((Math.Abs(estimator.Estimate.HeightM - truth.HeightM), estimator.Estimate.SigmaM));
            }
        }

        return results;
    }
}
