using Aed.Carried.Sensing;

namespace Aed.Carried.Song;

/// <summary>Counts landings through each visit to a stairway, and turns the count into storeys.</summary>
internal sealed class StairwayModule(Storeys? storeys)
{
    /// <summary>What is assumed where there is no site, or the site does not say.</summary>
    private const int UsualLandings = 2;

    private const double UsualStoreyM = 3.5;

    /// <summary>This long off the stairs ends a visit.</summary>
    private const double LongestLandingS = 10;

    /// <summary>One sigma of each visit's rise: about one visit in three is a storey out.</summary>
    private const double VisitSigmaM = 2;

    private LandingCounter? _counter;
    private double _startM, _finishedRiseM, _offStairsS;

    /// <summary>Landings counted since the start, up less down.</summary>
    public int Landings { get; private set; }

    public double RiseM { get; private set; }

    public double VarianceM2 { get; private set; }

    /// <param name="heightM">Where the wearer is, by all modules together.</param>
    public void Add(in Motion motion, double speedMps, bool isOnStairs, double heightM)
    {
        if (isOnStairs && _counter is null)
        {
            (_counter, _startM, _finishedRiseM) = (new LandingCounter(), heightM, RiseM);
            VarianceM2 += VisitSigmaM * VisitSigmaM;
        }

        if (_counter is null)
        {
            return;
        }

        int before = _counter.Landings;
        _counter.Add(motion, speedMps);
        Landings += _counter.Landings - before;
        _offStairsS = isOnStairs ? 0 : _offStairsS + Moment.DurationS;
        bool hasLeft = _offStairsS >= LongestLandingS;
        RiseM = _finishedRiseM + RiseOver(_counter.Landings, hasLeft);
        if (hasLeft)
        {
            _counter = null;
        }
    }

    /// <param name="hasLeft">Turns make false landings rare and missed ones likely, so a part storey is then rounded up.</param>
    private double RiseOver(int landings, bool hasLeft)
    {
        int direction = Math.Sign(landings), floor = storeys?.IndexNearest(_startM) ?? 0;
        double riseM = 0;
        for (int left = Math.Abs(landings); left > 0 && Storey(floor, direction) is var (storeyM, count); floor += direction)
        {
            riseM += hasLeft || left >= count ? storeyM : storeyM * left / count;
            left -= count;
        }

        return riseM;
    }

    /// <summary>The signed height and the landings from a floor to the next. Null where the building ends.</summary>
    private (double RiseM, int Landings)? Storey(int floor, int direction)
    {
        if (storeys is null)
        {
            return (direction * UsualStoreyM, UsualLandings);
        }

        int next = floor + direction;
        if (next < 0 || next >= storeys.Floors.Count)
        {
            return null;
        }

        // The site lists those between the floors. The count includes the one on the floor that is reached.
        int landings = (storeys.Floors[Math.Min(floor, next)].Landings + 1) ?? UsualLandings;
        return (storeys.Floors[next].HeightM - storeys.Floors[floor].HeightM, landings);
    }
}
