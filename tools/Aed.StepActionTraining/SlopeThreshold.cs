using Aed.Carried.Lin;

namespace Aed.StepActionTraining;

/// <summary>The plain rival: a least-squares slope through the last few steps, against a threshold.</summary>
internal sealed record SlopeThreshold(int Steps, double PascalsPerStep)
{
    /// <summary>The length and threshold that do best on the model's own training set.</summary>
    public static SlopeThreshold Fit(IReadOnlyList<Example> examples)
    {
        var candidates =
            from steps in Enumerable.Range(3, StepActionModel.WindowSteps - 2)
            from tenths in Enumerable.Range(5, 16)
            select new SlopeThreshold(steps, tenths / 10.0);
        return candidates.MaxBy(rule => examples.Count(example => rule.Predict(example.PressuresPa) == example.Action))!;
    }

    public StepAction Predict(double[] pressuresPa)
    {
        double moment = 0, spread = 0;
        for (int i = 0; i < Steps; i++)
        {
            double offset = i - (Steps - 1) / 2.0;
            moment += offset * pressuresPa[^(Steps - i)];
            spread += offset * offset;
        }

        return Math.Abs(moment / spread) < PascalsPerStep ? StepAction.Normal : LabelledWalk.ActionOf(-moment);
    }
}
