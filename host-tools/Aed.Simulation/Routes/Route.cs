using Aed.Simulation.Body;

namespace Aed.Simulation.Routes;

/// <summary>
/// A script of what a wearer does, built by chaining segments. It is immutable, so many wearers can share one, and it is
/// expanded into moves only as it is played, so a route of any length takes constant memory.
/// </summary>
internal sealed class Route
{
    private readonly Func<Walker, IEnumerable<Move>>[] _segments;

    /// <summary>An empty route that starts standing at this place. Heading is anticlockwise from east.</summary>
    public Route(double xM = 0, double yM = 0, double heightM = 0, double headingDeg = 0)
        : this(new Pose(xM, yM, heightM, 0, double.DegreesToRadians(headingDeg), Walker.Upright), [])
    {
    }

    private Route(Pose start, Func<Walker, IEnumerable<Move>>[] segments)
    {
        Start = start;
        _segments = segments;
    }

    public Pose Start { get; }

    public Route Then(Func<Walker, IEnumerable<Move>> segment) => new(Start, [.. _segments, segment]);

    /// <summary>Carries on with another route's segments, from wherever this one ends.</summary>
    public Route Then(Route next) => Then(next.Expand);

    /// <summary>Names this point; the truth carries the name until the next mark.</summary>
    public Route Mark(string name) => Do(walker => walker.Mark = name);

    /// <summary>Starts a fault here. It runs alongside the segments that follow.</summary>
    public Route With(Fault fault) => Do(walker => walker.StartFault(fault));

    public Route Repeat(int times, Func<Route, Route> lap)
    {
        var body = lap(new Route());
        return Then(walker => Enumerable.Range(0, times).SelectMany(_ => body.Expand(walker)));
    }

    public Route Forever(Func<Route, Route> lap) => Repeat(int.MaxValue, lap);

    /// <summary>The moves of the whole route. Each is planned only once the one before it is complete.</summary>
    public IEnumerable<Move> Play(Walker walker)
    {
        // A closing moment lets the last stride and the last mark show in the truth.
        foreach (var move in this.Hold(0.1).Expand(walker))
        {
            walker.Complete(move);
            yield return move;
        }
    }

    /// <summary>The moves from wherever the walker stands, for a segment that picks its route as it goes.</summary>
    public IEnumerable<Move> Expand(Walker walker) => _segments.SelectMany(segment => segment(walker));

    private Route Do(Action<Walker> action) => Then(walker =>
    {
        action(walker);
        return [];
    });
}
