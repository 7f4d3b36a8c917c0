using Aed.Tracking.Fusion;
using Aed.Tracking.Schemes;

namespace Aed.Tracking;

/// <summary>The position just after a step or a fix.</summary>
/// <param name="Level">Null outdoors.</param>
/// <param name="Fix">Null after a step, or the arrival on a floor.</param>
/// <param name="Radios">Those that must be on now.</param>
internal sealed record TrackPoint(double TimeS, PlanPoint At, double SigmaM, int? Level, FixSource? Fix, Radios Radios)
{
    /// <summary>The position was unknown for a while before this point.</summary>
    public bool FollowsLoss { get; init; }

    public string EventName => Fix?.ToString().ToLowerInvariant() ?? "step";

    public string RadioNames => Radios.ToString().Replace(", ", "+", StringComparison.Ordinal).ToLowerInvariant();

    public string PlaceName => Level is null ? "Outdoors" : $"Floor {Level}";

    /// <summary>Splits a track wherever it changes floor, goes outdoors or was lost.</summary>
    public static List<List<TrackPoint>> Stays(IEnumerable<TrackPoint> points)
    {
        List<List<TrackPoint>> stays = [];
        foreach (var point in points)
        {
            if (stays.Count == 0 || point.FollowsLoss || stays[^1][0].Level != point.Level)
            {
                stays.Add([]);
            }

            stays[^1].Add(point);
        }

        return stays;
    }
}
