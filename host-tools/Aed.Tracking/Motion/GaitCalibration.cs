using Aed.Common;

namespace Aed.Tracking.Motion;

/// <summary>A walk of known length, and the length that any gait makes of it.</summary>
internal sealed record KnownWalk(double LengthM, Func<Gait, double> MeasureM);

/// <summary>Fits a gait to one person.</summary>
internal static class GaitCalibration
{
    public const double MostPower = 1.5;

    private const double PowerStep = 0.05;

    /// <summary>Walks whose steps differ less than this in length say nothing of the power.</summary>
    private const double LeastPaceRatio = 1.1;

    /// <summary>Fits the scale. Walks at several paces fit the model's power too.</summary>
    public static Gait Fit(Gait gait, IReadOnlyList<KnownWalk> walks)
    {
        // The gait as given comes first, so it stays where a power changes nothing: for a pendulum, or a calf's strides.
        List<Gait> candidates = [gait];
        if (gait.Power is null && DifferInPace(gait, walks))
        {
            int count = (int)Math.Round(MostPower / PowerStep) + 1;
            candidates.AddRange(Enumerable.Range(0, count).Select(step => gait with { Power = step * PowerStep }));
        }

        return candidates.Select(candidate => FitScale(candidate, walks)).MinBy(fit => fit.Misfit).Gait;
    }

    private static bool DifferInPace(Gait gait, IReadOnlyList<KnownWalk> walks)
    {
        // With a power of nought every step is alike, so the measure is a count of steps.
        var counting = gait with { Model = StepLengthModel.Range, Power = 0 };
        var stepsPerM = walks.Select(walk => walk.MeasureM(counting) / walk.LengthM).ToList();
        return stepsPerM.Max() > LeastPaceRatio * stepsPerM.Min();
    }

    private static (Gait Gait, double Misfit) FitScale(Gait gait, IReadOnlyList<KnownWalk> walks)
    {
        double[] measuredM = [.. walks.Select(walk => walk.MeasureM(gait))];
        if (measuredM.Min() <= 0)
        {
            throw new UserException(
                $"Cannot calibrate: no steps were found in walk {Array.IndexOf(measuredM, measuredM.Min()) + 1}.");
        }

        double factor = walks.Sum(walk => walk.LengthM) / measuredM.Sum();
        double misfit = walks.Zip(measuredM, (walk, lengthM) => Math.Pow(factor * lengthM / walk.LengthM - 1, 2)).Sum();
        return (gait with { Scale = gait.Scale * factor }, misfit);
    }
}
