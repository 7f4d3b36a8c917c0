using Aed.Gateway.Wire;

namespace Aed.Gateway.Relaying;

/// <summary>Keeps a delayed, retained or repeated command from being carried out. Not thread-safe.</summary>
internal sealed class CommandLeases(TimeProvider time)
{
    private readonly List<Lease> _leases = [];

    public Guid Issue()
    {
        _leases.RemoveAll(HasExpired);
        _leases.Add(new Lease(Guid.NewGuid(), time.GetTimestamp(), []));
        return _leases[^1].Id;
    }

    /// <summary>True once for each command that quotes a lease still alive.</summary>
    public bool Admit(CommandRequest request) =>
        _leases.Find(lease => lease.Id == request.Lease && !HasExpired(lease))?.Commands.Add(request.Id) ?? false;

    private bool HasExpired(Lease lease) => time.GetElapsedTime(lease.IssuedAt) > GatewayStatus.LeaseLife;

    private sealed record Lease(Guid Id, long IssuedAt, HashSet<Guid> Commands);
}
