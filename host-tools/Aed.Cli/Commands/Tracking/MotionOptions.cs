using System.CommandLine;
using Aed.Carried;
using Aed.Common;
using Aed.Recordings;
using Aed.Replay;
using Aed.Sites;
using Aed.Tracking.Motion;

namespace Aed.Cli.Commands.Tracking;

/// <summary>The options that choose how a recording becomes steps.</summary>
internal sealed class MotionOptions
{
    private readonly ChoiceOption<Mount> _mount = new(
        "--mount", "Strapped to the calf, or a phone held in front. Without it, phone logs are carried and other files calf.");

    private readonly ChoiceOption<StepDetection> _detection = new(
        "--steps", "How a phone's steps are found. The first is the default.");
    private readonly ChoiceOption<StepLengthModel> _model = new(
        "--step-length", "How they are measured. The first is the default.");
    private readonly BoundedOption _scale = new(
        "--step-scale", "FACTOR", 0.2, 5, "Multiplies every step's length; see 'aed gait'.");
    private readonly BoundedOption _power = new(
        "--step-power", "POWER", 0, GaitCalibration.MostPower, "How much a brisker step lengthens; see 'aed gait'.");
    private readonly BoundedOption _legLength = new("--leg-length", "METRES", 0.3, 1.5, "For the pendulum model.");

    public MotionOptions(Command command)
    {
        foreach (var option in (Option[])[_mount, _detection, _model, _scale, _power, _legLength])
        {
            command.Options.Add(option);
        }
    }

    private enum Mount
    {
        Calf,
        Carried,
    }

    public Gait GaitOf(ParseResult parsed)
    {
        var gait = new Gait { Detection = _detection.Choice(parsed) ?? default, Model = _model.Choice(parsed) ?? default };
        return gait with
        {
            Scale = parsed.GetValue(_scale) ?? gait.Scale,
            Power = parsed.GetValue(_power),
            LegLengthM = parsed.GetValue(_legLength) ?? gait.LegLengthM,
        };
    }

    public bool IsCalf(ParseResult parsed, Recording recording) =>
        _mount.Choice(parsed) is { } mount ? mount == Mount.Calf : !recording.IsFromPhone;

    public (IMotionSource Motion, IHeightTracker? Height) Create(
        ParseResult parsed, Recording recording, Gait gait, Site? site, int? level)
    {
        if (IsCalf(parsed, recording))
        {
            RefusePhoneOptions(parsed);
            var calf = new CalfTracker(site: site, floorLevel: level);
            return (new CalfMotion(calf.Estimate, gait.Scale), calf);
        }

        var height = site is null ? null : new CarriedTracker(CarriedTracker.Methods[0], site, level);
        return (new PhoneMotion(gait, height?.Estimate), height);
    }

    private void RefusePhoneOptions(ParseResult parsed)
    {
        Option[] phoneOptions = [_detection, _model, _power, _legLength];
        if (phoneOptions.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } given)
        {
            throw new UserException($"{given.Name} is for a phone's steps, and this is read as a calf's. Add --mount carried.");
        }
    }
}
