namespace Aed.Carried.Fusion;

/// <summary>A time on the level.</summary>
/// <param name="EndsRide">The wearer came by elevator or escalator.</param>
internal readonly record struct Pause(double DurationS, bool EndsRide);

/// <summary>
/// Takes the error out of a chain of climbs, because people stop on floors. A stop may also be on a landing or a new floor, and
/// mistaking one would spoil every later height, so each stop is explained both ways and later stops settle the matter.
/// </summary>
internal sealed class LevelMatcher(Storeys? storeys)
{
    private const int MostExplanations = 4;

    /// <summary>How much higher or lower the phone may be held than at the last stop.</summary>
    private const double GripVarianceM2 = 0.2 * 0.2;

    /// <summary>A climb this small more likely ends on the same floor, with the phone raised or the wearer crouching.</summary>
    private const double ReachM = 0.9, WithinReachCost = 4;

    /// <summary>An unknown level may be anywhere in a storey of this height.</summary>
    private const double StoreyM = 3.5;

    /// <summary>People seldom linger on landings: the odds fall by a factor of e in this time, down to a limit.</summary>
    private const double LandingStayS = 8, LongestLandingCost = 3;

    /// <summary>Elevators and escalators seldom stop between floors.</summary>
    private const double RiddenLandingCost = 3;

    /// <summary>A height less certain than this could be on any of several floors, and is matched to none.</summary>
    private const double LostVarianceM2 = 1.5 * 1.5;

    private const double RememberedStayS = 5;

    private readonly KnownLevels _levels = new(storeys);
    private readonly List<Explanation> _lastStop = [new(new Elevation(0, 0), Cost: 0, Level: null)];
    private readonly List<Explanation> _now = [];

    /// <summary>Where a climb from the last stop has led, for a wearer who is still on the way.</summary>
    public Elevation Passing(Elevation climb)
    {
        _now.Clear();
        foreach (Explanation origin in _lastStop)
        {
            _now.Add(origin with { Place = After(origin, climb), Level = null });
        }

        return Summarise();
    }

    /// <summary>Where a climb from the last stop has led, for a wearer who has since been on the level for some time.</summary>
    public Elevation Staying(Elevation climb, Pause pause)
    {
        _now.Clear();
        double landingCost = Math.Min(pause.DurationS / LandingStayS, LongestLandingCost)
            + (pause.EndsRide ? RiddenLandingCost : 0);
        double unknownCost = Math.Log(StoreyM)
            + (_levels.IsIncomplete ? 0 : landingCost)
            + (Math.Abs(climb.HeightM) < ReachM ? WithinReachCost : 0);
        foreach (Explanation origin in _lastStop)
        {
            Elevation place = After(origin, climb);
            var (below, above) = _levels.Around(place.HeightM);
            TryLevel(below, origin, climb);
            TryLevel(above, origin, climb);
            Offer(new Explanation(place, origin.Cost + unknownCost, Level: null));
        }

        return Summarise();
    }

    /// <summary>Ends a stay: later climbs count from here.</summary>
    public void Leave(Elevation climb, Pause pause)
    {
        Staying(climb, pause);
        if (_now[0].Level is null && pause.DurationS >= RememberedStayS)
        {
            _levels.Remember(_now[0].Place);
        }

        _lastStop.Clear();
        _lastStop.AddRange(_now.Take(MostExplanations).Select(kept => kept with { Cost = kept.Cost - _now[0].Cost }));
    }

    private static Elevation After(Explanation origin, Elevation climb) =>
        new(origin.Place.HeightM + climb.HeightM, origin.Place.VarianceM2 + climb.VarianceM2);

    private void TryLevel(Elevation? candidate, Explanation origin, Elevation climb)
    {
        Elevation place = After(origin, climb);
        if (candidate is not { } level || place.VarianceM2 - level.VarianceM2 > LostVarianceM2)
        {
            return;
        }

        // A remembered level shares the error of the climbs that led to it; a site's floor has an error of its own.
        double sharedM2 = _levels.IsIncomplete ? Math.Min(origin.Place.VarianceM2, level.VarianceM2) : 0;
        double placeM2 = place.VarianceM2 - sharedM2, levelM2 = level.VarianceM2 - sharedM2 + GripVarianceM2;
        double missM = level.HeightM - place.HeightM, missVarianceM2 = placeM2 + levelM2;
        double cost = 0.5 * (Math.Log(Math.Tau * missVarianceM2) + missM * missM / missVarianceM2);
        double gain = placeM2 / missVarianceM2;
        var corrected = new Elevation(place.HeightM + gain * missM, sharedM2 + (1 - gain) * placeM2);
        Offer(new Explanation(corrected, origin.Cost + cost, level));
    }

    /// <summary>Keeps the explanations cheapest first, and one for each place.</summary>
    private void Offer(Explanation explanation)
    {
        int rank = 0;
        for (; rank < _now.Count && _now[rank].Cost <= explanation.Cost; rank++)
        {
            if (_now[rank].Resembles(explanation))
            {
                return;
            }
        }

        _now.Insert(rank, explanation);
        for (int later = _now.Count - 1; later > rank; later--)
        {
            if (_now[later].Resembles(explanation))
            {
                _now.RemoveAt(later);
            }
        }
    }

    /// <summary>The likeliest height, and the mean squared error of choosing it.</summary>
    private Elevation Summarise()
    {
        Explanation best = _now[0];
        double totalWeight = 0, squaredErrorM2 = 0;
        foreach (Explanation explanation in _now)
        {
            double weight = Math.Exp(best.Cost - explanation.Cost), differenceM = explanation.Shown.HeightM - best.Shown.HeightM;
            totalWeight += weight;
            squaredErrorM2 += weight * (explanation.Shown.VarianceM2 + differenceM * differenceM);
        }

        return new Elevation(best.Shown.HeightM, squaredErrorM2 / totalWeight);
    }

    /// <param name="Place">Where the phone is.</param>
    /// <param name="Level">The known level that the wearer stands on, if any.</param>
    private readonly record struct Explanation(Elevation Place, double Cost, Elevation? Level)
    {
        public Elevation Shown => Level ?? Place;

        public bool Resembles(Explanation other) =>
            (Level is null) == (other.Level is null) && Math.Abs(Shown.HeightM - other.Shown.HeightM) < 0.2;
    }
}
