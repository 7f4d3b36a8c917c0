using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Sites;

namespace Aed.Link;

/// <summary>Where a console gets its wearers from: this computer's radio, or gateways through a broker.</summary>
internal interface IWearerSource
{
    /// <summary>Delivers events, from any thread, until cancelled. The handler must not block.</summary>
    Task RunAsync(Action<WearerEvent> onEvent, CancellationToken cancellation);

    /// <summary>Completes when the wearable has answered, or is known to be out of reach.</summary>
    Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command, CancellationToken cancellation);
}

internal enum CommandOutcome
{
    Accepted,
    Refused,
    Unreachable,
}

internal abstract record WearerCommand;

/// <summary>Gives the wearable the site's floors, and says which one it is on.</summary>
internal sealed record AnchorCommand(Site Site, int Level) : WearerCommand;

internal sealed record ZeroCommand : WearerCommand;

internal sealed record MethodCommand(Method Method) : WearerCommand;

/// <summary>Gives or withdraws the order to leave.</summary>
internal sealed record EvacuateCommand(bool IsOrdered) : WearerCommand;

/// <summary>Restarting the estimator, at height zero, lets a replay of the stream give the very same heights.</summary>
internal sealed record RawStreamCommand(bool IsOn, bool RestartsEstimator = false) : WearerCommand;

/// <summary>Sets what the wearable itself sounds an alarm for.</summary>
internal sealed record ProfileCommand(Profile Profile) : WearerCommand;

/// <summary>Silences a latched alarm on the wearable.</summary>
internal sealed record ResetAlarmCommand : WearerCommand;
