using Aed.Common;

namespace Aed.Tracking.Motion;

/// <summary>A walk of known length, and the length that any gait makes of it.</summary>
internal sealed record KnownWalk(double LengthM, Func<Gait, double> MeasureM);

/// <summary>Fits a gait to one person.</summary>
internal static class GaitCalibration
{
    public const double MostCadencePower = 1.5;

    private const double CadencePowerStep = 0.1;

    /// <summary>Fits the scale. For the cadence model, walks at several paces fit its power too.</summary>
    public static Gait Fit(Gait gait, IReadOnlyList<KnownWalk> walks)
    {
        bool fitsPower = gait.Model == StepLengthModel.Cadence && walks.Count > 1;
        var candidates = fitsPower
            ? Enumerable.Range(0, (int)Math.Round(MostCadencePower / CadencePowerStep) + 1)
                .Select(step => gait with { CadencePower = step * CadencePowerStep })
            : [gait];
        return candidates.Select(candidate => FitScale(candidate, walks)).MinBy(fit => fit.Misfit).Gait;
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
