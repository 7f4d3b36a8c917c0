using Aed.Dispatch;
using Aed.Firmware.Protocol;
using Aed.Sites;
using Aed.Station.Web;

namespace Aed.Station;

internal sealed record StationOptions
{
    public required string DataFolder { get; init; }

    /// <summary>Null leaves each wearable's own profile alone, and shows the lab page.</summary>
    public Profile? Profile { get; init; }

    public Site? Site { get; init; }

    /// <summary>The buildings that a GPS fix is looked up in. Null holds only <see cref="Site"/>.</summary>
    public BuildingDirectory? Directory { get; init; }

    public bool IsSimulated { get; init; }

    /// <summary>Null keeps everything.</summary>
    public TimeSpan? Retention { get; init; }

    /// <summary>How long an alert may go unanswered.</summary>
    public TimeSpan EscalateAfter { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Records every wearable's raw stream from the moment it is heard.</summary>
    public bool RecordsAllRaw { get; init; }

    /// <summary>The caller disposes these, after the station.</summary>
    public IReadOnlyList<IOutput> Outputs { get; init; } = [];

    /// <summary>Null serves no page and no routes.</summary>
    public WebOptions? Web { get; init; }

    /// <summary>Paces ages, alerts and retries. Disk writes and the page's feed keep to real time.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Told of trouble that does not stop the station, such as a full disk.</summary>
    public Action<string> Warn { get; init; } = _ => { };
}
