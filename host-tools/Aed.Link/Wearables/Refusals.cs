using Aed.Firmware.Protocol;

namespace Aed.Link.Wearables;

/// <summary>Says in plain words why a wearable refused.</summary>
internal static class Refusals
{
    public const string OtherTeamsKey =
        "it is enrolled with another team key. Give that key's file as --team-key, or make the wearable forget it: "
        + "hold its button, plug in its charger, and let go 3 s later, with no alarm sounding";

    public static string Explain(this GattRefusedException refusal) => AttErrors.AsksForPairing(refusal.AttError)
        ? "pairing failed. Remove it from the computer's paired devices, and try again"
        : (CommandResult)refusal.AttError switch
        {
            CommandResult.UnknownOpcode => "its firmware does not know this command",
            CommandResult.WrongSite => "it holds another site",
            CommandResult.UnknownFloor => "its site has no such floor",
            CommandResult.BadUpload => "the site did not arrive intact",
            CommandResult.Busy => "it is busy with a check or an alarm",
            CommandResult.BadSignature or CommandResult.AlreadyEnrolled => OtherTeamsKey,
            _ => refusal.Message.TrimEnd('.'),
        };
}
