namespace Aed.Sites.Learning;

internal enum WalkMotion
{
    /// <summary>Standing, or walking on the level.</summary>
    Level,
    Stairs,

    /// <summary>An elevator or an escalator.</summary>
    Riding,
}

/// <summary>One instant of a survey walk, as a height tracker saw it.</summary>
internal readonly record struct WalkPoint(double TimeS, double HeightM, WalkMotion Motion);

/// <summary>A time on one floor. Heights at its two ends are kept apart, so that drift in between does no harm.</summary>
/// <param name="LandingsBefore">Pauses on the stairs that led here.</param>
internal sealed record Stay(double StartS, double EndS, double ArrivalM, double DepartureM, int LandingsBefore);

/// <summary>Splits a walk into stays on floors, in one pass.</summary>
internal static class StayFinder
{
    public const double DefaultShortestStayS = 8;

    // A stay ends when the height moves this far within the window.
    private const double FlatM = 0.5;
    private const double WindowS = 6;

    // A landing is clear of both floors, and of the landing before it.
    private const double LandingClearanceM = 0.8;

    public static List<Stay> Find(IEnumerable<WalkPoint> walk, double shortestStayS)
    {
        var stays = new List<Stay>();
        var pausesM = new List<double>();
        foreach (var run in FlatRuns(walk))
        {
            // However soon the walk leaves it, the start is on a floor, and the other floors are numbered from it.
            if (stays.Count == 0 || run.EndS - run.StartS >= shortestStayS)
            {
                stays.Add(run.ToStay(stays.Count == 0 ? 0 : CountLandings(pausesM, stays[^1].DepartureM, run.ArrivalM)));
                pausesM.Clear();
            }
            else if (run.FollowsStairs)
            {
                pausesM.Add(run.ArrivalM);
            }
        }

        return stays;
    }

    private static IEnumerable<FlatRun> FlatRuns(IEnumerable<WalkPoint> walk)
    {
        FlatRun? run = null;
        var lastMotion = WalkMotion.Level;
        foreach (var point in walk)
        {
            if (run is not null && (point.Motion != WalkMotion.Level || Math.Abs(point.HeightM - run.WindowStartM) > FlatM))
            {
                yield return run;
                run = null;
            }

            if (point.Motion == WalkMotion.Level)
            {
                (run ??= new FlatRun(lastMotion == WalkMotion.Stairs)).Add(point);
            }

            lastMotion = point.Motion;
        }

        if (run is not null)
        {
            yield return run;
        }
    }

    private static int CountLandings(List<double> pausesM, double fromM, double toM)
    {
        int count = 0;
        double lastM = Math.Min(fromM, toM);
        foreach (double pauseM in pausesM.Order())
        {
            if (pauseM - lastM >= LandingClearanceM && Math.Max(fromM, toM) - pauseM >= LandingClearanceM)
            {
                (count, lastM) = (count + 1, pauseM);
            }
        }

        return count;
    }

    /// <summary>Keeps only its first seconds and its last.</summary>
    private sealed class FlatRun(bool followsStairs)
    {
        // Trackers take a moment to settle after a climb, and to notice the next.
        private const double EndsS = 10;

        private readonly List<WalkPoint> _first = [];
        private readonly Queue<WalkPoint> _last = new();

        public bool FollowsStairs => followsStairs;

        public double StartS => _first[0].TimeS;

        public double EndS { get; private set; }

        public double ArrivalM => MedianM(_first);

        public double WindowStartM => _last.First(point => EndS - point.TimeS <= WindowS).HeightM;

        public void Add(WalkPoint point)
        {
            EndS = point.TimeS;
            if (_first.Count == 0 || EndS - StartS <= EndsS)
            {
                _first.Add(point);
            }

            _last.Enqueue(point);
            while (EndS - _last.Peek().TimeS > EndsS)
            {
                _last.Dequeue();
            }
        }

        public Stay ToStay(int landingsBefore) => new(StartS, EndS, ArrivalM, MedianM(_last), landingsBefore);

        private static double MedianM(IReadOnlyCollection<WalkPoint> points) =>
            points.Select(point => point.HeightM).Order().ElementAt(points.Count / 2);
    }
}
