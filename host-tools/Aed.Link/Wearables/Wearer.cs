using Aed.Link.Anchoring;
using Aed.Link.Streams;

namespace Aed.Link.Wearables;

/// <summary>What a host remembers of one wearable from link to link.</summary>
internal sealed class Wearer(string id, HostContext host)
{
    private static readonly TimeSpan LongestLook = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan BetweenRepeats = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, TimeSpan> _reportedAt = [];
    private readonly Lock _lock = new();
    private WearerLink? _link;
    private TaskCompletionSource? _look;
    private bool _isAnnounced;

    public WearerStream Stream { get; } = new(id, host.Clock);

    /// <summary>Null unless the host knows its own floor.</summary>
    public AnchorJudge? Judge { get; } = host.Options.FloorLevel is { } level ? new(new HostFloor(host.Site!, level)) : null;

    /// <summary>The wearable forgets this when the link drops.</summary>
    public bool IsRawStreamOn { get; set; }

    /// <summary>The site in which the operator last anchored this wearer, which need not be the host's.</summary>
    public int? ChosenSiteId { get; set; }

    /// <summary>Set after a refusal, so that a wearable which will not pair is not pestered.</summary>
    public TimeSpan LeaveAloneUntil { get; set; }

    public int LinkDrops { get; private set; }

    /// <summary>When the last link ended, or the greatest time while there is one.</summary>
    public TimeSpan AwaySince { get; private set; } = TimeSpan.MaxValue;

    /// <summary>Tells the operator, unless the same was said lately: links come and go, and consoles repeat orders.</summary>
    public void Report(string problem)
    {
        lock (_lock)
        {
            foreach (var (old, _) in _reportedAt.Where(report => host.Clock.Now - report.Value >= BetweenRepeats))
            {
                _reportedAt.Remove(old);
            }

            if (!_reportedAt.TryAdd(problem, host.Clock.Now))
            {
                return;
            }
        }

        host.Report($"Wearable {id} {problem}.");
    }

    /// <returns>False if it is linked already, under another address.</returns>
    public bool TryAttach(WearerLink link)
    {
        TaskCompletionSource? look;
        lock (_lock)
        {
            if (_link is not null)
            {
                return false;
            }

            (_link, look, _look) = (link, _look, null);
            AwaySince = TimeSpan.MaxValue;
        }

        Announce();
        look?.SetResult();
        return true;
    }

    /// <param name="isForLook">The host let go on purpose, so this counts as a drop only if the wearer stays away.</param>
    public void Detach(bool isForLook)
    {
        var look = isForLook ? new TaskCompletionSource() : null;
        lock (_lock)
        {
            (_link, _look) = (null, look);
            AwaySince = host.Clock.Now;
        }

        Announce();
        if (look is not null)
        {
            _ = GiveUpAsync(look);
        }
    }

    /// <summary>Null when the wearer is out of reach.</summary>
    public async Task<WearerLink?> FindLinkAsync(CancellationToken cancellation)
    {
        if (Volatile.Read(ref _look) is { } look)
        {
            await look.Task.WaitAsync(cancellation);
        }

        return Volatile.Read(ref _link);
    }

    /// <summary>Stops waiting for a wearer who was let go for a look.</summary>
    public void EndLook()
    {
        if (Volatile.Read(ref _look) is { } look)
        {
            EndLook(look);
        }
    }

    private async Task GiveUpAsync(TaskCompletionSource look)
    {
        await Task.Delay(LongestLook, host.Clock.Provider);
        EndLook(look);
    }

    private void EndLook(TaskCompletionSource look)
    {
        lock (_lock)
        {
            if (_look != look)
            {
                return;
            }

            _look = null;
        }

        Announce();
        look.SetResult();
    }

    private void Announce()
    {
        bool isConnected;
        lock (_lock)
        {
            isConnected = _link is not null || _look is not null;
            if (isConnected == _isAnnounced)
            {
                return;
            }

            _isAnnounced = isConnected;
            LinkDrops += isConnected ? 0 : 1;
        }

        host.Publish(new LinkChange { WearerId = id, HeardAt = host.Clock.Date, IsConnected = isConnected });
    }
}
