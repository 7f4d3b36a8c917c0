using System.Numerics;
using System.Text;
using System.Text.Json;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Gateway.Wire;
using Aed.Link;
using Aed.Sites;

namespace Aed.Integrations.Tests.Gateways;

public sealed class WireTests
{
    private static readonly Reading Fallen = Examples.Reading(7) with
    {
        Activity = Activity.StairsUp,
        Conditions = Conditions.Lying | Conditions.Fallen,
    };

    [Fact]
    public void The_documented_message_is_read_as_it_stands()
    {
        string example = Examples.FromManual("gateways.md", "json");

        var live = WireJson.Decode<LiveEvents>(Encoding.UTF8.GetBytes(example));

        Assert.Equal(41, live.Batch);
        Assert.Equal(Fallen, Assert.Single(live.Events));
    }

    [Fact]
    public void Every_kind_of_event_arrives_unchanged()
    {
        var (id, at) = (Examples.WearerId, Examples.Now);
        WearerEvent[] events =
        [
            Fallen,
            Examples.Reading() with { Floor = null },
            Examples.Link(true),
            new Stride { WearerId = id, HeardAt = at, Boot = 1, Number = 3, LengthM = 1.4, TurnRad = -0.1 },
            new RawSample
            {
                WearerId = id,
                HeardAt = at,
                Boot = 1,
                Index = 9,
                AccelerationMps2 = new Vector3(1, 2, 9.81f),
                MagneticFieldUt = Vector3.One,
            },
            new DeviceStatus { WearerId = id, HeardAt = at, BatteryPercent = 40, RssiDbm = -70 },
        ];

        Assert.Equal(events, WireJson.Decode<LiveEvents>(WireJson.Encode(new LiveEvents(Guid.Empty, events))).Events);
    }

    [Fact]
    public void Commands_arrive_unchanged()
    {
        WearerCommand[] commands =
        [
            new ZeroCommand(), new MethodCommand(Method.Barometer), new EvacuateCommand(true), new RawStreamCommand(true),
            new ProfileCommand(Profile.Care), new ResetAlarmCommand(),
        ];

        Assert.Equal(commands, WireJson.Decode<WearerCommand[]>(WireJson.Encode(commands)));
        Assert.Equal("""{"type":"evacuate","is_ordered":true}""", Encoding.UTF8.GetString(WireJson.Encode(commands[2])));
    }

    [Fact]
    public void An_anchor_carries_its_site_but_not_the_paths_of_its_plans()
    {
        var site = Examples.Site with { Floors = [Examples.Site.Floors[0] with { PlanPath = "/plans/ground.geojson" }] };

        var anchor = Assert.IsType<AnchorCommand>(
            WireJson.Decode<WearerCommand>(WireJson.Encode<WearerCommand>(new AnchorCommand(site, 0))));

        Assert.Equal(SiteFile.ToJson(site), SiteFile.ToJson(anchor.Site));
        Assert.Null(anchor.Site.Floors[0].PlanPath);
    }

    [Fact]
    public void A_damaged_message_is_only_ever_a_JsonException()
    {
        var request = new CommandRequest(
            Guid.Empty, Guid.Empty, Guid.Empty, Examples.WearerId, new AnchorCommand(Examples.Site, 1));

        Assert.InRange(CountRefusals(request), 100, 400);
        Assert.InRange(CountRefusals(new LiveEvents(Guid.Empty, [Fallen, Examples.Link(true)], 1)), 100, 400);
    }

    private static int CountRefusals<T>(T message)
    {
        var random = new Random(1);
        return Enumerable.Range(0, 400).Count(_ =>
        {
            byte[] damaged = WireJson.Encode(message);
            damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            try
            {
                WireJson.Decode<T>(damaged);
                return false;
            }
            catch (JsonException)
            {
                return true;
            }
        });
    }
}
