using System.Collections.Concurrent;
using Aed.Common;
using Aed.Firmware.Protocol;
using Aed.Link.Anchoring;
using Aed.Link.Streams;
using Aed.Link.Wearables;

namespace Aed.Link;

/// <summary>The wearers in range of one radio: scans without pause, and keeps a link to each wearable that it hears.</summary>
internal sealed class RadioSource : IWearerSource
{
    private static readonly TimeSpan RescanDelay = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Unwanted = TimeSpan.FromMinutes(5);

    private readonly IRadio _radio;
    private readonly HostClock _clock;
    private readonly RadioSourceOptions _options;
    private readonly SiteTable? _site;
    private readonly WearableFilter _filter;
    private readonly CandidateTable _candidates = new();
    private readonly ConcurrentDictionary<string, Wearer> _wearers = new();

    /// <exception cref="UserException">The floor is not in the site, or the site does not fit in a wearable.</exception>
    public RadioSource(IRadio radio, TimeProvider time, RadioSourceOptions? options = null)
    {
        _radio = radio;
        _clock = new HostClock(time);
        _options = options ?? new RadioSourceOptions();
        _site = _options.Site is null ? null : SiteTables.From(_options.Site);
        _filter = new WearableFilter(_options.Wearables);
        if (_options.FloorLevel is { } level)
        {
            SiteTables.RequireFloor(_options.Site ?? throw new UserException("A floor needs a site: give --site too."), level);
        }
    }

    /// <summary>Outlasts the adapter being switched off or unplugged. Returns, with every link closed, once cancelled.</summary>
    public async Task RunAsync(Action<WearerEvent> onEvent, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            await ScanAsync(new HostContext(_clock, _options, _site, onEvent), stop.Token);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
        }
        finally
        {
            stop.Cancel();
            await _candidates.WhenAttemptsEndAsync();
            foreach (var wearer in _wearers.Values)
            {
                wearer.EndLook();
            }

            _wearers.Clear();
        }
    }

    public async Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command, CancellationToken cancellation) =>
        _wearers.TryGetValue(wearerId, out var wearer) && await wearer.FindLinkAsync(cancellation) is { } link
            ? await link.SendAsync(command, cancellation)
            : CommandOutcome.Unreachable;

    private async Task ScanAsync(HostContext host, CancellationToken cancellation)
    {
        string? reported = null;
        while (true)
        {
            try
            {
                await foreach (var sighting in _radio.ScanAsync(cancellation))
                {
                    reported = null;
                    OnSighting(sighting, host, cancellation);
                }
            }
            catch (RadioUnavailableException problem)
            {
                if (problem.Message != reported)
                {
                    host.Report(reported = problem.Message);
                }
            }

            await Task.Delay(RescanDelay, _clock.Provider, cancellation);
        }
    }

    private void OnSighting(Sighting sighting, HostContext host, CancellationToken cancellation)
    {
        if (!_filter.MayAllow(sighting))
        {
            return;
        }

        var candidate = _candidates.Note(sighting, _clock.Now);
        if (candidate.IsDue(_clock.Now) && (_options.FloorLevel is null || !candidate.IsBeingMeasured(_clock.Now)))
        {
            candidate.Attempt = AttemptAsync(candidate, host, cancellation);
        }
    }

    private async Task AttemptAsync(Candidate candidate, HostContext host, CancellationToken cancellation)
    {
        TimeSpan? linkedAt = null;
        try
        {
            await using var client =
                await WearableClient.ConnectAsync(_radio, candidate.Address, _options.Key, _clock.Provider, cancellation);
            if (!_filter.Allows(candidate.Address, client.Id))
            {
                candidate.LeaveUntil(_clock.Now + Unwanted);
                return;
            }

            linkedAt = _clock.Now;
            ForgetLongestAway();
            var wearer = _wearers.GetOrAdd(client.Id, id => new Wearer(id, host));
            bool isNamed = _filter.Names(candidate.Address, client.Id);
            await new WearerLink(client, wearer, candidate, host, isNamed).RunAsync(cancellation);
        }
        catch (UnsupportedWearableException problem)
        {
            host.Report(problem.Message);
            candidate.LeaveUntil(_clock.Now + Unwanted);
            return;
        }
        catch (Exception problem) when (problem is LinkLostException || cancellation.IsCancellationRequested)
        {
        }
        catch (Exception problem)
        {
            // One wearable's trouble must not cost the others their links.
            host.Report($"The link to {candidate.Address} failed, and will be tried again: {problem.Message}");
        }

        candidate.BackOff(_clock.Now - linkedAt ?? TimeSpan.Zero, _clock.Now);
    }

    private void ForgetLongestAway()
    {
        if (_wearers.Count > CandidateTable.UsualCapacity)
        {
            var away = _wearers.MinBy(wearer => wearer.Value.AwaySince);
            if (away.Value.AwaySince != TimeSpan.MaxValue)
            {
                _wearers.TryRemove(away);
            }
        }
    }
}
