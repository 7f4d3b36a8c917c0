using System.Text;
using Aed.Gateway;
using Aed.Sites;

namespace Aed.Dispatch.Formats;

/// <summary>The messages that describe a wearer to Home Assistant. Names are only ever data in them, never template.</summary>
internal sealed class HomeAssistantDiscovery(string consoleId)
{
    public const string BirthTopic = $"{Prefix}/status";

    private const string Prefix = "homeassistant";
    private const string StateRoot = "aed/v1/home-assistant";
    private const int ExpireAfterS = 60;

    private static readonly Entity[] Entities =
    [
        new("floor", "Floor", "value_json.floor") { Expires = true, HasAttributes = true },
        new("height", "Height", "value_json.wearer.height_m", "distance", "m") { Expires = true },
        new("activity", "Activity", "value_json.wearer.activity") { Expires = true },
        new("battery", "Battery", "value_json.wearer.battery_percent", "battery", "%"),
        new("last_heard", "Last heard", "value_json.wearer.measured_at", "timestamp"),
        new("alert", "Alert", "value_json.alert", "problem") { Component = "binary_sensor", HasAttributes = true },
    ];

    private string AvailabilityTopic => $"{StateRoot}/consoles/{consoleId}";

    /// <summary>An empty configuration deletes the entity.</summary>
    public static IEnumerable<BrokerMessage> Withdraw(string wearerId) =>
        Entities.Select(entity => new BrokerMessage(ConfigTopic(wearerId, entity), [], IsRetained: true));

    public static BrokerMessage State(WearerReport report, DateTimeOffset now)
    {
        var location = new WearerLocation(report, now);
        var state = new
        {
            Floor = location.IsFloorCertain || location.FloorName is null ? location.FloorName : $"{location.FloorName}?",
            Alert = report.OpenAlerts.Count > 0 ? "ON" : "OFF",
            Attributes = new { Level = report.Reading.Floor, FloorCertain = location.IsFloorCertain, report.OpenAlerts },
            Wearer = WearerJson.Describe(report, location),
        };
        return new BrokerMessage(StateTopic(report.Reading.WearerId), WearerJson.Encode(state));
    }

    public BrokerMessage Availability(bool isOnline) =>
        new(AvailabilityTopic, Encoding.UTF8.GetBytes(isOnline ? "online" : "offline"), IsRetained: true, IsConfirmed: true);

    public IEnumerable<BrokerMessage> Announce(WearerReport report) => Entities.Select(entity =>
        new BrokerMessage(
            ConfigTopic(report.Reading.WearerId, entity), WearerJson.Encode(Configure(report, entity)), IsRetained: true));

    private static string DeviceId(string wearerId) => $"aed_{SiteId.From(wearerId)}";

    private static string StateTopic(string wearerId) => $"{StateRoot}/wearers/{SiteId.From(wearerId)}";

    private static string ConfigTopic(string wearerId, Entity entity) =>
        $"{Prefix}/{entity.Component}/{DeviceId(wearerId)}_{entity.Key}/config";

    private Dictionary<string, object?> Configure(WearerReport report, Entity entity)
    {
        string wearerId = report.Reading.WearerId;
        var settings = new Dictionary<string, object?>
        {
            ["name"] = entity.Name,
            ["unique_id"] = $"{DeviceId(wearerId)}_{entity.Key}",
            ["state_topic"] = StateTopic(wearerId),
            ["value_template"] = $"{{{{ {entity.Value} }}}}",
            ["availability_topic"] = AvailabilityTopic,
            ["device_class"] = entity.DeviceClass,
            ["unit_of_measurement"] = entity.Unit,
            ["expire_after"] = entity.Expires ? ExpireAfterS : null,
            ["json_attributes_topic"] = entity.HasAttributes ? StateTopic(wearerId) : null,
            ["json_attributes_template"] = entity.HasAttributes ? "{{ value_json.attributes | tojson }}" : null,
            ["device"] = new
            {
                Identifiers = new[] { DeviceId(wearerId) },
                report.Name,
                Model = report.IsSimulated ? "AED (simulated)" : "AED",
            },
        };
        return settings.Where(setting => setting.Value is not null).ToDictionary();
    }

    private sealed record Entity(string Key, string Name, string Value, string? DeviceClass = null, string? Unit = null)
    {
        public string Component { get; init; } = "sensor";

        public bool Expires { get; init; }

        public bool HasAttributes { get; init; }
    }
}
