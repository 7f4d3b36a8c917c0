using Aed.Gateway.Wire;

namespace Aed.Gateway.Relaying;

/// <summary>Keeps a delayed, retained or repeated command from being carried out. Not thread-safe.</summary>
internal sealed class CommandLeases(TimeProvider time)
{
    private readonly List<Lease> leases = [];

    public Guid Issue()
    {
        leases.RemoveAll(HasExpired);
        leases.Add(new Lease(Guid.NewGuid(), time.GetTimestamp(), []));
        return leases[^1].Id;
    }

    /// <summary>True once for each command that quotes a lease still alive.</summary>
    public bool Admit(CommandRequest request) =>
        leases.Find(lease => lease.Id == request.Lease && !HasExpired(lease))?.Commands.Add(request.Id) ?? false;

    private bool HasExpired(Lease lease) => time.GetElapsedTime(lease.IssuedAt) > GatewayStatus.LeaseLife;

    private sealed record Lease(Guid Id, long IssuedAt, HashSet<Guid> Commands);
}
