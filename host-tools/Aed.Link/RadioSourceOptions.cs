using Aed.Link.Access;
using Aed.Sites;

namespace Aed.Link;

internal sealed record RadioSourceOptions
{
    /// <summary>Signs commands. Real wearables need one that is kept: see <see cref="TeamKeyFile"/>.</summary>
    public TeamKey Key { get; init; } = TeamKey.OfThisProcess;

    /// <summary>The building that this host is in. Its wearables are given its floors, address and beacons.</summary>
    public Site? Site { get; init; }

    /// <summary>The floor that this host stands on. Wearables that come close are anchored to it.</summary>
    public int? FloorLevel { get; init; }

    /// <summary>Ids, names or addresses of the only wearables to connect to. Empty means every wearable in range.</summary>
    public IReadOnlyCollection<string> Wearables { get; init; } = [];

    /// <summary>
    /// Asked at each connection what is already stored of a wearer. Without an answer, all its history is fetched.
    /// </summary>
    public Func<string, ResumePoint?>? Resume { get; init; }

    /// <summary>Hears of trouble that the operator can mend, in plain sentences, from any thread.</summary>
    public Action<string>? OnProblem { get; init; }
}

/// <summary>Says that nothing of this boot up to this sequence number is wanted again.</summary>
internal sealed record ResumePoint(int Boot, long Sequence);
