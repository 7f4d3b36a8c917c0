using Aed.Firmware.Protocol;

namespace Aed.Link.Wearables;

/// <summary>Says in plain words why a wearable refused.</summary>
internal static class Refusals
{
    public static string Explain(this GattRefusedException refusal) => AttErrors.AsksForPairing(refusal.AttError)
        ? "pairing failed. Remove it from the computer's paired devices, and try again"
        : (CommandResult)refusal.AttError switch
        {
            CommandResult.UnknownOpcode => "its firmware does not know this command",
            CommandResult.WrongSite => "it holds another site",
            CommandResult.UnknownFloor => "its site has no such floor",
            CommandResult.BadUpload => "the site did not arrive intact",
            CommandResult.Busy => "it is busy with a check or an alarm",
            _ => refusal.Message.TrimEnd('.'),
        };
}
