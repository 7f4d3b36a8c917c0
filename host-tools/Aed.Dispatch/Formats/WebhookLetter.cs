using System.Text;

namespace Aed.Dispatch.Formats;

/// <summary>A change in an alert, as the webhook gets it.</summary>
internal static class WebhookLetter
{
    private const int Version = 1;

    public static Letter Write(AlertReport alert)
    {
        var wearer = alert.Wearer;
        var location = new WearerLocation(wearer, alert.At);
        string id = $"{Guid.NewGuid()}";
        string warning = wearer.IsSimulated ? "SIMULATION. " : "";
        byte[] body = WearerJson.Encode(new
        {
            Version,
            DeliveryId = id,
            Summary = $"{warning}{wearer.Name}: {alert.Kind} {alert.State}. {location.FloorInWords}.",
            Alert = new { Id = alert.AlertId, alert.Kind, alert.State, alert.At, alert.BeganAt },
            Wearer = WearerJson.Describe(wearer, location),
        });
        string subject = $"{alert.Kind} was {alert.State} for {wearer.Name}";
        return new Letter(id, wearer.Reading.WearerId, alert.AlertId, alert.At, subject, Encoding.UTF8.GetString(body));
    }
}
