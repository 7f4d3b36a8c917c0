using Aed.Firmware.Protocol;
using Aed.Link.Access;
using Aed.Link.Anchoring;
using Aed.Link.Streams;

namespace Aed.Link.Wearables;

/// <summary>One link to one wearer, from its first notification until it drops.</summary>
/// <param name="isNamed">The user named this wearable, so it belongs to this host whatever site it holds.</param>
internal sealed class WearerLink(WearableClient client, Wearer wearer, Candidate candidate, HostContext host, bool isNamed)
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.5);

    // Readings come five times a second, so this long without one means a hung wearable or adapter.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan AfterRefusal = TimeSpan.FromMinutes(5);

    private readonly Backfiller _backfiller = new(client, wearer.Stream, host.Clock);
    private long _readingAtTicks = host.Clock.Now.Ticks;
    private int _commandsUnderWay;

    private bool HoldsForeignSite =>
        host.Site is not null
        && client.Info is { FloorCount: > 0 } info
        && info.SiteId != host.Site.Id
        && info.SiteId != wearer.ChosenSiteId;

    private bool HasOtherKey => client.Enrolment == Enrolment.OtherTeam;

    private bool MayCommandUnasked => !HasOtherKey && host.Clock.Now >= wearer.LeaveAloneUntil;

    /// <summary>Returns when the link has dropped or should be let go.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        if (!wearer.TryAttach(this))
        {
            return;
        }

        bool isForLook = false;
        try
        {
            await StartAsync(cancellation);
            using var ticks = new PeriodicTimer(Tick, host.Clock.Provider);
            while (!client.IsClosed && host.Clock.Now.Ticks - Volatile.Read(ref _readingAtTicks) < Silence.Ticks)
            {
                await _backfiller.StepAsync(cancellation);
                MeasureSignal();
                if (wearer.Judge is { } judge && judge.ShouldAnchor(host.Clock.Now))
                {
                    await UnaskedAsync(() => AnchorHereAsync(judge, cancellation));
                }

                isForLook = NeedsLook();
                if (isForLook)
                {
                    return;
                }

                await ticks.WaitForNextTickAsync(cancellation);
            }
        }
        finally
        {
            wearer.Detach(isForLook);
        }
    }

    public async Task<CommandOutcome> SendAsync(WearerCommand command, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _commandsUnderWay);
        try
        {
            await CarryOutAsync(command, cancellation);
            return CommandOutcome.Accepted;
        }
        catch (GattRefusedException refusal)
        {
            ReportRefusal(refusal);
            return CommandOutcome.Refused;
        }
        catch (LinkLostException)
        {
            return CommandOutcome.Unreachable;
        }
        finally
        {
            Interlocked.Decrement(ref _commandsUnderWay);
        }
    }

    private async Task StartAsync(CancellationToken cancellation)
    {
        var stored = host.Options.Resume?.Invoke(client.Id);
        var progress = await client.ReadProgressAsync(cancellation);
        wearer.Stream.Begin(progress, stored);
        wearer.Judge?.NoteLink(candidate.Signal, host.Clock.Now);
        MeasureSignal();
        NoteSite(progress);

        await SubscribeAsync(Gatt.Readings, ReadingFrame.Decode, OnReading, cancellation);
        await SubscribeAsync(Gatt.Progress, ProgressFrame.Decode, _backfiller.NoteEnd, cancellation);
        await SubscribeAsync(Gatt.Status, StatusFrame.Decode, OnStatus, cancellation);
        await SubscribeAsync(Gatt.Strides, StrideFrame.Decode, frame => host.Publish(wearer.Stream.Accept(frame)), cancellation);
        await SubscribeAsync(Gatt.Raw, RawFrame.Decode, frame => host.Publish(wearer.Stream.Accept(frame)), cancellation);

        // Said now, so that nobody first learns of it from an order to evacuate.
        if (HasOtherKey)
        {
            wearer.Report($"takes no commands from this computer: {Refusals.OtherTeamsKey}");
        }

        if (wearer.IsRawStreamOn)
        {
            await UnaskedAsync(() => client.SendAsync(ControlWrite.SetRawStream(RawStreamMode.On), cancellation));
        }

        if (HoldsForeignSite && !isNamed)
        {
            wearer.Report("holds another site, so its floor is not shown until it is anchored in this one");
        }
        else if (host.Site is not null && (wearer.ChosenSiteId ?? host.Site.Id) == host.Site.Id)
        {
            await UnaskedAsync(() => GiveSiteAsync(host.Site, cancellation));
        }

        Volatile.Write(ref _readingAtTicks, host.Clock.Now.Ticks);
    }

    private Task SubscribeAsync<TFrame>(
        Guid characteristic, Func<byte[], TFrame?> decode, Action<TFrame> handle, CancellationToken cancellation) =>
        client.SubscribeAsync(
            characteristic,
            bytes =>
            {
                if (decode(bytes) is { } frame)
                {
                    handle(frame);
                }
            },
            cancellation);

    private void OnReading(ReadingFrame frame)
    {
        if (frame.IsBackfill)
        {
            _backfiller.NoteFrame();
        }

        if (wearer.Stream.Accept(frame) is not { } reading)
        {
            return;
        }

        var now = host.Clock.Now;
        Volatile.Write(ref _readingAtTicks, now.Ticks);
        if (!reading.IsBackfill)
        {
            wearer.Judge?.Note(reading, now);
        }

        host.Publish(reading);
    }

    private void OnStatus(StatusFrame frame) => host.Publish(
        wearer.Stream.Accept(frame) with { RssiDbm = client.RssiDbm, LinkDrops = wearer.LinkDrops, HasOtherKey = HasOtherKey });

    private async Task CarryOutAsync(WearerCommand command, CancellationToken cancellation)
    {
        switch (command)
        {
            case AnchorCommand anchor:
                var site = SiteTables.From(anchor.Site);
                wearer.ChosenSiteId = site.Id;
                wearer.Judge?.NoteManualAnchor();
                await AnchorAsync(site, anchor.Level, cancellation);
                break;
            case RawStreamCommand raw:
                wearer.Stream.BreakRawStream();
                await client.SendAsync(ControlWrites.For(raw), cancellation);
                wearer.IsRawStreamOn = raw.IsOn;
                break;
            default:
                await client.SendAsync(ControlWrites.For(command), cancellation);
                break;
        }
    }

    private void MeasureSignal()
    {
        if (client.RssiDbm is { } rssiDbm)
        {
            candidate.Signal.Add(rssiDbm, host.Clock.Now);
        }

        wearer.Judge?.Note(candidate.Signal, host.Clock.Now);
    }

    private async Task AnchorHereAsync(AnchorJudge judge, CancellationToken cancellation)
    {
        await GiveSiteAsync(judge.Floor.Site, cancellation);

        // A first pairing and upload take seconds, in which the wearer may have taken the stairs.
        if (judge.ShouldAnchor(host.Clock.Now))
        {
            await AnchorAsync(judge.Floor.Site, judge.Floor.Level, cancellation);
            wearer.ChosenSiteId = null;
            judge.NoteAnchor(host.Clock.Now);
        }
    }

    private bool NeedsLook() =>
        wearer.Judge?.ShouldLook(host.Clock.Now) == true
        && client.RssiDbm is null
        && candidate.IsMeasurable
        && MayCommandUnasked
        && !wearer.IsRawStreamOn
        && Volatile.Read(ref _commandsUnderWay) == 0;

    private async Task AnchorAsync(SiteTable site, int level, CancellationToken cancellation)
    {
        // Checked here because the level travels as one byte, and a refusal should not leave a new site behind.
        if (!site.HasLevel(level))
        {
            throw new GattRefusedException((byte)CommandResult.UnknownFloor, $"There is no floor {level}.");
        }

        await GiveSiteAsync(site, cancellation);
        await client.SendAsync(ControlWrite.Anchor(site.Id, level), cancellation);
    }

    private async Task GiveSiteAsync(SiteTable site, CancellationToken cancellation)
    {
        int heldSiteId = client.Info.SiteId;
        await client.GiveSiteAsync(site, cancellation);
        if (heldSiteId != site.Id || site.Id == wearer.ChosenSiteId)
        {
            NoteSite(await client.ReadProgressAsync(cancellation));
        }
    }

    private void NoteSite(ProgressFrame progress) =>
        wearer.Stream.NoteSite(client.Info.FloorCount > 0 ? client.Info.SiteId : null, HoldsForeignSite, progress.NextSequence);

    /// <summary>Runs what the host does of its own accord. A refusal costs the wearer that service, never the link.</summary>
    private async Task UnaskedAsync(Func<Task> commands)
    {
        if (!MayCommandUnasked)
        {
            return;
        }

        try
        {
            await commands();
        }
        catch (GattRefusedException refusal)
        {
            wearer.LeaveAloneUntil = host.Clock.Now + AfterRefusal;
            ReportRefusal(refusal);
        }
    }

    private void ReportRefusal(GattRefusedException refusal) => wearer.Report($"refused a command: {refusal.Explain()}");
}
