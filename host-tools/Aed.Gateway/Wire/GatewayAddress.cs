namespace Aed.Gateway.Wire;

/// <summary>One gateway's topics. The version in them changes whenever an old reader would misread a message.</summary>
internal sealed record GatewayAddress(string SiteId, string GatewayId)
{
    public const string Any = "+";
    public const string Status = "status";
    public const string Events = "events";
    public const string Command = "command";
    public const string Answer = "answer";
    public const string Fetch = "fetch";
    public const string Spooled = "spooled";
    public const string Erase = "erase";

    private const string Root = "aed/v1/sites";

    /// <summary>Takes apart a topic that Topic made.</summary>
    public static (GatewayAddress Gateway, string Kind) Parse(string topic)
    {
        string[] levels = topic[(Root.Length + 1)..].Split('/');
        return (new GatewayAddress(levels[0], levels[2]), levels[3]);
    }

    public string Topic(string kind) => $"{Root}/{SiteId}/gateways/{GatewayId}/{kind}";

    /// <summary>For a message that one console asked for.</summary>
    public string Topic(string kind, Guid console) => $"{Topic(kind)}/{console}";

    public override string ToString() => $"{SiteId}/{GatewayId}";
}
