using Aed.Carried.Fusion;
using Aed.Carried.Lin;
using Aed.Carried.Sensing;
using Aed.Recordings;

namespace Aed.StepActionTraining;

internal sealed record LabelledStep(double PressurePa, StepAction Action);

/// <summary>The pressure at a step and the 14 before it, and that step's action.</summary>
internal sealed record Example(double[] PressuresPa, StepAction Action)
{
    /// <summary>Lin's augmentation: every change of pressure reversed, so that each climb also teaches a descent.</summary>
    public Example Mirrored() => new([.. PressuresPa.Select(pressurePa => 2 * PressuresPa[0] - pressurePa)], Action switch
    {
        StepAction.GoingUp => StepAction.GoingDown,
        StepAction.GoingDown => StepAction.GoingUp,
        _ => StepAction.Normal,
    });
}

internal static class LabelledWalk
{
    public static StepAction ActionOf(double riseM) =>
        riseM > 0 ? StepAction.GoingUp : riseM < 0 ? StepAction.GoingDown : StepAction.Normal;

    /// <summary>A real walk. The labels are a model's: the activity manager's, which has the accelerometer as well.</summary>
    public static List<LabelledStep> Read(string path)
    {
        var steps = new List<LabelledStep>();
        var manager = new ActivityManager();
        var sampler = new StepSampler();
        var sensors = new Sensors(moment =>
        {
            manager.Add(moment);
            if (sampler.Add(moment) is { } air)
            {
                steps.Add(new LabelledStep(air.PressurePa, ActionOf(manager.Best.Regime.IsLevel() ? 0 : manager.Best.SpeedMps)));
            }
        });
        foreach (Sample sample in Recording.Open(path).ReadSamples())
        {
            sensors.Add(sample);
        }

        return steps;
    }

    public static IEnumerable<Example> Examples(List<LabelledStep> steps)
    {
        double[] pressuresPa = [.. steps.Select(step => step.PressurePa)];
        for (int end = StepActionModel.WindowSteps; end <= steps.Count; end++)
        {
            yield return new Example(pressuresPa[(end - StepActionModel.WindowSteps)..end], steps[end - 1].Action);
        }
    }
}
