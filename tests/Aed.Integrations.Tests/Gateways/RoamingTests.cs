using System.Numerics;
using Aed.Emulation;
using Aed.Link;
using Aed.Link.Access;
using Aed.Link.Tests.StandIn;
using Aed.Sites;

namespace Aed.Integrations.Tests.Gateways;

/// <summary>The whole chain: firmware on modelled chips, three gateway processes, Mosquitto, and a console.</summary>
public sealed class RoamingTests : IDisposable
{
    // Out of one another's range.
    private static readonly Vector3[] Places = [new(0, 0, 0), new(200, 0, 4), new(400, 0, 7)];

    private readonly ScratchFolder _folder = new();
    private readonly Mosquitto _broker = new();
    private readonly LiveAir _live = new();

    public void Dispose()
    {
        _live.Dispose();
        _broker.Dispose();
        _folder.Dispose();
    }

    [SkippableFact]
    public async Task A_wearer_roaming_across_three_gateways_loses_nothing_when_the_broker_is_killed()
    {
        SiteFile.Save(Examples.Site, _folder.PathOf("site.json"));
        TeamKeyFile.Open(_folder.PathOf("team.key"), _ => { });
        await using var console = new TestConsole(_broker.Settings);
        await using var ground = await StartGatewayAsync(0);
        await using var first = await StartGatewayAsync(1);
        await using var second = await StartGatewayAsync(2);
        await Running.Until(
            () => Enumerable.Range(0, Places.Length).All(level => console.HasReported($"floor-{level} is online")));
        var wearable = _live.Add();
        await _live.Until(() => console.Readings.Exists(reading => reading.Floor == 0));

        _broker.Kill();
        await VisitAsync(wearable, 1, first);
        await VisitAsync(wearable, 2, second);

        // With the wearer gone, only the spools hold the outage's readings, and one of them has been through a crash.
        wearable.IsShielded = true;
        _live.Air.Advance(TimeSpan.FromSeconds(5));
        first.Kill();
        first.Start();
        var spooled = new[] { ground, first, second }.SelectMany(gateway => gateway.SpooledReadings())
            .Select(reading => reading.Sequence).ToHashSet();
        Assert.DoesNotContain(console.Readings, reading => reading.Floor > 0);
        _broker.Start();
        await Running.Until(() => spooled.IsSubsetOf(Sequences(console)));

        wearable.IsShielded = false;
        await _live.Until(() => console.IsWearerInReach);
        Assert.Equal(
            CommandOutcome.Accepted,
            await _live.Until(console.Source.SendAsync(wearable.Id, new EvacuateCommand(true), default)));
        await _live.Until(() => console.Readings.Exists(reading => reading.Conditions.HasFlag(Conditions.EvacuationOrdered)));
        long last = Sequences(console).Max();
        await _live.Until(() => Sequences(console).Count(sequence => sequence <= last) > last);

        Assert.Equal(
            Enumerable.Range(0, (int)last + 1),
            Sequences(console).Where(sequence => sequence <= last).Select(sequence => (int)sequence).Order());
        Assert.Equal(
            [0, 1, 2],
            console.Readings.OrderBy(reading => reading.Sequence).Select(reading => reading.Floor).OfType<int>().Distinct());
    }

    private static List<long> Sequences(TestConsole console) => console.Readings.ConvertAll(reading => reading.Sequence);

    /// <summary>The wearable's sensors never move, so a new floor can only come from that gateway anchoring it.</summary>
    private Task VisitAsync(VirtualWearable wearable, int level, GatewayProcess gateway)
    {
        wearable.Position = Places[level] + Vector3.UnitX;
        return _live.Until(() => gateway.SpooledReadings().Exists(reading => reading.Floor == level));
    }

    private Task<GatewayProcess> StartGatewayAsync(int level) => GatewayProcess.StartAsync(
        _live.Air.RadioAt(Places[level]),
        _folder.PathOf($"spool-{level}"),
        [
            "--site", _folder.PathOf("site.json"), "--team-key", _folder.PathOf("team.key"),
            $"--floor={level}", $"--id=floor-{level}", $"--broker=mqtt://{_broker.Settings}",
        ]);
}
