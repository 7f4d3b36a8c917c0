using System.Text.Json;
using Aed.Link;

namespace Aed.Gateway.Wire;

/// <summary>A gateway's heartbeat.</summary>
/// <param name="Spool">Changes only if the spool is deleted, which restarts the numbering of batches.</param>
/// <param name="NextBatch">Every batch so far has a lower number.</param>
/// <param name="Lease">A command must quote a recent one, which proves it fresh without synchronised clocks.</param>
/// <param name="Wearers">Those connected now.</param>
internal sealed record GatewayStatus(Guid Spool, long NextBatch, Guid Lease, DateTimeOffset SentAt, IReadOnlyList<string> Wearers)
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    public static readonly TimeSpan LeaseLife = TimeSpan.FromSeconds(5);
}

/// <summary>What a gateway has just heard.</summary>
/// <param name="Batch">The number under which the readings among the events were spooled, if there are any.</param>
internal sealed record LiveEvents(Guid Spool, IReadOnlyList<WearerEvent> Events, long? Batch = null);

/// <summary>A console asks for the batches from From up to, but not including, Before.</summary>
internal sealed record FetchRequest(Guid Console, Guid Spool, long From, long Before);

/// <summary>Every batch that the gateway still has from From up to, but not including, Before.</summary>
/// <param name="Oldest">Batches before this one were deleted to keep the spool within its limits.</param>
/// <param name="Batches">Each is a list of readings.</param>
internal sealed record SpooledReadings(Guid Spool, long From, long Before, long Oldest, IReadOnlyList<JsonElement> Batches);

internal sealed record CommandRequest(Guid Console, Guid Id, Guid Lease, string WearerId, WearerCommand Command)
{
    /// <summary>How long a gateway tries to reach the wearable.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);
}

/// <summary>Answered like a command, once the spool is rid of these. Repeating it does no harm.</summary>
internal sealed record EraseRequest(Guid Console, Guid Id, IReadOnlyList<Erasure> Erasures);

internal sealed record CommandAnswer(Guid Id, CommandOutcome Outcome);
