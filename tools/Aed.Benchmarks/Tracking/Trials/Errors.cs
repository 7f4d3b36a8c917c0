using Aed.Tracking;
using Aed.Tracking.Fusion;
using Aed.Tracking.Radio;

namespace Aed.Benchmarks.Tracking.Trials;

/// <summary>Distances from the truth, each with the sigma that was claimed for it.</summary>
internal sealed class Errors
{
    private readonly List<(double ErrorM, double SigmaM)> _errors = [];

    public int Count => _errors.Count;

    public double MeanM => _errors.Average(error => error.ErrorM);

    public double ShareInCircle =>
        _errors.Average(error => error.ErrorM <= PositionEstimate.SigmasFor95Percent * error.SigmaM ? 1.0 : 0);

    /// <summary>What a live reader would have seen at a waypoint.</summary>
    public static TrackPoint? Latest(List<TrackPoint> track, Waypoint mark) => track.FindLast(point => point.TimeS <= mark.TimeS);

    public void Add(double errorM, double sigmaM) => _errors.Add((errorM, sigmaM));

    public double ShareWithin(double limitM) => _errors.Average(error => error.ErrorM <= limitM ? 1.0 : 0);

    public double PercentileM(double share) =>
        _errors.Select(error => error.ErrorM).Order().ElementAt((int)(share * (Count - 1)));
}
