using System.Text;
using System.Text.Json.Nodes;
using Aed.Dispatch;
using Aed.Dispatch.Formats;

namespace Aed.Integrations.Tests.Outputs;

public sealed class HomeAssistantTests
{
    private const int EntityCount = 6;

    [Fact]
    public void Every_template_finds_its_value_in_the_state()
    {
        var report = Examples.Alert().Wearer;
        var state = HomeAssistantDiscovery.State(report, Examples.Now);
        var values = new Dictionary<string, string?>();

        foreach (var message in new HomeAssistantDiscovery("desk").Announce(report))
        {
            var config = JsonNode.Parse(message.Payload)!;
            Assert.Matches($"^homeassistant/(binary_)?sensor/{config["unique_id"]}/config$", message.Topic);
            Assert.True(message.IsRetained);
            Assert.Equal(state.Topic, (string?)config["state_topic"]);
            string[] path = $"{config["value_template"]}".Trim('{', '}', ' ').Split('.')[1..];
            values[$"{config["name"]}"] = path.Aggregate(JsonNode.Parse(state.Payload), (node, key) => node?[key])?.ToString();
        }

        Assert.Equal(
            ["Floor=2A", "Height=3.1", "Activity=still", "Battery=80", "Last heard=2026-03-01T12:00:00+00:00", "Alert=ON"],
            values.Select(value => $"{value.Key}={value.Value}"));
    }

    [Theory]
    [InlineData(1, "1?")]
    [InlineData(null, null)]
    public void A_doubtful_floor_does_not_look_like_a_floor(int? level, string? expected)
    {
        var report = Examples.Report() with { Reading = Examples.Reading() with { Floor = level, IsFloorCertain = false } };

        Assert.Equal(expected, (string?)JsonNode.Parse(HomeAssistantDiscovery.State(report, Examples.Now).Payload)!["floor"]);
    }

    [Fact]
    public void Ten_seconds_of_silence_leave_the_floor_in_doubt_and_the_activity_unknown()
    {
        var state = JsonNode.Parse(HomeAssistantDiscovery.State(Examples.Report(), Examples.Now.AddSeconds(10)).Payload)!;

        Assert.Equal(("2A?", null), ((string?)state["floor"], (string?)state["wearer"]!["activity"]));
    }

    [Fact]
    public async Task Wearers_are_announced_again_after_a_restart_and_withdrawn_when_forgotten()
    {
        using var broker = new Mosquitto();
        await using var home = await Bystander.JoinAsync(broker.Settings, "#");
        await using (var output = new HomeAssistantOutput(broker.Settings, "desk", TimeProvider.System, _ => { }))
        {
            output.Publish(Examples.Report());
            await Running.Until(() => home.On("/config").Count >= EntityCount && home.On("wearers/02aed0000001").Count >= 2);

            home.Messages.Clear();
            home.Publish("homeassistant/status", "online"u8);
            await Running.Until(() => home.On("/config").Count >= EntityCount);

            output.Forget(Examples.WearerId);
            await Running.Until(() => home.On("/config").Count(message => message.Payload.Length == 0) == EntityCount);
        }

        await Running.Until(
            () => home.On("consoles/desk").Exists(message => Encoding.UTF8.GetString(message.Payload) == "offline"));
        await using var latecomer = await Bystander.JoinAsync(broker.Settings, "homeassistant/#", "aed/#");
        await Running.Until(() => !latecomer.Messages.IsEmpty);
        Assert.Equal("aed/v1/home-assistant/consoles/desk", Assert.Single(latecomer.Messages).Topic);
    }
}
