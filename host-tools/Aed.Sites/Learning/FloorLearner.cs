using Aed.Common;

namespace Aed.Sites.Learning;

/// <summary>Works out floor heights from the climbs between a walk's stays.</summary>
internal static class FloorLearner
{
    // Stays closer than this are on one floor; floors closer than the next are a landing and a floor.
    private const double SameFloorM = 1;
    private const double LowestStoreyM = 2.1;

    // A climb beyond either of these may have passed a floor.
    private const double TallestStoreyM = 6.5;
    private const double TallestOverLowestStorey = 1.6;

    // The assumed error of one climb. Air 10 °C off standard scales a barometer's heights by 3%, however often it is walked.
    private const double ClimbSigmaM = 0.3;
    private const double ScaleSigma = 0.03;

    private const int RelaxationRounds = 500;
    private const int Decimals = 2;

    /// <summary>The floors that were stayed on, lowest first, with the first stay at a height of 0.</summary>
    /// <param name="levels">The levels stayed on. Null counts from startLevel, if no floor seems to be skipped.</param>
    public static List<Floor> Learn(IReadOnlyList<Stay> stays, int startLevel, IReadOnlyList<int>? levels = null)
    {
        var (heightsM, climbs) = Trace(stays);
        Relax(heightsM, climbs);
        int[] lowestFirst = [.. Enumerable.Range(0, heightsM.Count).OrderBy(floor => heightsM[floor])];
        int[] numbers = Number([.. heightsM.Order()], Array.IndexOf(lowestFirst, 0), startLevel, levels);
        return [.. lowestFirst.Select((floor, rank) => new Floor
        {
            Level = numbers[rank],
            HeightM = Math.Round(heightsM[floor], Decimals),
            HeightSigmaM = floor == 0 ? null : Math.Round(SigmaM(floor, heightsM, climbs), Decimals),
            Landings = numbers.ElementAtOrDefault(rank + 1) == numbers[rank] + 1 && rank + 1 < numbers.Length
                ? Landings(floor, lowestFirst[rank + 1], climbs)
                : null,
        })];
    }

    /// <summary>Follows the walk from floor to floor. Floor 0 is where it starts.</summary>
    private static (List<double> HeightsM, List<Climb> Climbs) Trace(IReadOnlyList<Stay> stays)
    {
        List<double> heightsM = [0];
        var climbs = new List<Climb>();
        int current = 0;
        double riseM = 0;
        for (int index = 1; index < stays.Count; index++)
        {
            // A small rise is carried over, since it may be the first part of a climb.
            riseM += stays[index].ArrivalM - stays[index - 1].DepartureM;
            double arrivalM = heightsM[current] + riseM;
            int next = heightsM.IndexOf(heightsM.MinBy(heightM => Math.Abs(heightM - arrivalM)));
            if (Math.Abs(heightsM[next] - arrivalM) > SameFloorM)
            {
                next = heightsM.Count;
                heightsM.Add(arrivalM);
            }

            if (next != current)
            {
                climbs.Add(new Climb(current, next, riseM, stays[index].LandingsBefore));
                (current, riseM) = (next, 0);
            }
        }

        return (heightsM, climbs);
    }

    /// <summary>Least squares, by moving each floor in turn to the mean of what its climbs say.</summary>
    private static void Relax(List<double> heightsM, List<Climb> climbs)
    {
        var arrivals = climbs.Concat(climbs.Select(climb => climb.Reversed)).ToLookup(climb => climb.To);
        for (int round = 0; round < RelaxationRounds; round++)
        {
            for (int floor = 1; floor < heightsM.Count; floor++)
            {
                heightsM[floor] = arrivals[floor].Average(climb => heightsM[climb.From] + climb.RiseM);
            }
        }
    }

    private static int[] Number(double[] heightsM, int startRank, int startLevel, IReadOnlyList<int>? levels)
    {
        double[] storeysM = [.. heightsM.Skip(1).Zip(heightsM, (upper, lower) => upper - lower)];
        string found = $"The walk stays at {string.Join(", ", heightsM.Select(Spoken.Height))} m from its start";
        if (storeysM.Length == 0)
        {
            throw new UserException("The walk stays on only one floor. Stay 10 s on each, or lower --shortest-stay.");
        }

        if (storeysM.Min() < LowestStoreyM)
        {
            throw new UserException(
                $"{found}, and some are too close to be floors. Raise --shortest-stay above the time spent on landings.");
        }

        if (levels is null)
        {
            return storeysM.Max() <= Math.Min(TallestStoreyM, storeysM.Min() * TallestOverLowestStorey)
                ? [.. Enumerable.Range(startLevel - startRank, heightsM.Length)]
                : throw new UserException(
                    $"{found}, so it may have passed floors. Give the {heightsM.Length} levels with --levels.");
        }

        int[] numbers = [.. levels.Distinct().Order()];
        return numbers.Length == heightsM.Length
            ? numbers
            : throw new UserException($"{found}: {heightsM.Length} floors, but --levels names {numbers.Length}.");
    }

    private static double SigmaM(int floor, List<double> heightsM, List<Climb> climbs)
    {
        var own = climbs.FindAll(climb => climb.From == floor || climb.To == floor);
        double scatterM2 = own.Average(climb => Math.Pow(heightsM[climb.To] - heightsM[climb.From] - climb.RiseM, 2));
        return Math.Sqrt((ClimbSigmaM * ClimbSigmaM) + scatterM2 + Math.Pow(ScaleSigma * heightsM[floor], 2));
    }

    /// <summary>A brisk turn on a landing goes unnoticed, so seeing none does not show that there are none.</summary>
    private static int? Landings(int lower, int upper, List<Climb> climbs) => climbs
        .Where(
            climb => climb.Landings > 0 && ((climb.From, climb.To) == (lower, upper) || (climb.From, climb.To) == (upper, lower)))
        .Max(climb => (int?)climb.Landings);

    private sealed record Climb(int From, int To, double RiseM, int Landings)
    {
        public Climb Reversed => this with { From = To, To = From, RiseM = -RiseM };
    }
}
