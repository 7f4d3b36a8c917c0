namespace Aed.Benchmarks.Soak;

/// <param name="End">Null for one that is over by itself.</param>
internal sealed record Mishap(string Name, int LongestS, Action Begin, Action? End = null);

/// <summary>Makes things go wrong for one wearer. Trouble attracts trouble, so that mishaps often overlap.</summary>
internal sealed class Mishaps(IReadOnlyList<Mishap> kinds, Random random)
{
    private const double MeanCalmS = 600;
    private const double MeanWaitForAnotherS = 40;
    private const int MostAtOnce = 3;
    private const int Remembered = 4;

    /// <summary>Trouble attracts more for this long, however long it lasts itself.</summary>
    private const double AttractionS = 40;

    private readonly List<Spell> _underWay = [];
    private readonly Queue<Spell> _recent = new();

    public Dictionary<string, int> Counts { get; } = [];

    /// <summary>Those that began during another.</summary>
    public int Overlapping { get; private set; }

    public string Recent => string.Join(", ", _recent.Select(spell => $"{spell.Kind.Name} {spell.FromS:F0} to {spell.ToS:F0} s"));

    public void PassSecond(double nowS)
    {
        EndThose(spell => nowS >= spell.ToS);
        bool isTroubled = _recent.Any(spell => nowS < spell.FromS + AttractionS);
        if (_underWay.Count < MostAtOnce && random.NextDouble() < 1 / (isTroubled ? MeanWaitForAnotherS : MeanCalmS))
        {
            Overlapping += _underWay.Count > 0 ? 1 : 0;
            Begin(nowS);
        }
    }

    public void EndAll() => EndThose(_ => true);

    private void Begin(double nowS)
    {
        var free = kinds.Except(_underWay.Select(spell => spell.Kind)).ToList();
        var kind = free[random.Next(free.Count)];
        double lastsS = kind.End is null ? kind.LongestS : kind.LongestS * random.NextDouble();
        var spell = new Spell(kind, nowS, nowS + lastsS);
        kind.Begin();
        _underWay.Add(spell);
        _recent.Enqueue(spell);
        if (_recent.Count > Remembered)
        {
            _recent.Dequeue();
        }

        Counts[kind.Name] = Counts.GetValueOrDefault(kind.Name) + 1;
    }

    private void EndThose(Predicate<Spell> isOver)
    {
        _underWay.FindAll(isOver).ForEach(spell => spell.Kind.End?.Invoke());
        _underWay.RemoveAll(isOver);
    }

    private sealed record Spell(Mishap Kind, double FromS, double ToS);
}
