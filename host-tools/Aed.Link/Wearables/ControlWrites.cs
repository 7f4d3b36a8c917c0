using Aed.Firmware.Protocol;

namespace Aed.Link.Wearables;

/// <summary>The write that carries each command, except an anchor, which takes several.</summary>
internal static class ControlWrites
{
    public static ControlWrite For(WearerCommand command) => command switch
    {
        ZeroCommand => ControlWrite.Zero(),
        MethodCommand method => ControlWrite.SetMethod(method.Method),
        ProfileCommand profile => ControlWrite.SetProfile(profile.Profile),
        EvacuateCommand evacuate => ControlWrite.Evacuate(evacuate.IsOrdered),
        ResetAlarmCommand => ControlWrite.ResetAlarm(),
        RawStreamCommand { IsOn: false } => ControlWrite.SetRawStream(RawStreamMode.Off),
        RawStreamCommand raw => ControlWrite.SetRawStream(raw.RestartsEstimator ? RawStreamMode.OnFromRestart : RawStreamMode.On),
        _ => throw new ArgumentOutOfRangeException(nameof(command), command, "No single write carries this command."),
    };
}
