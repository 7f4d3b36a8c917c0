namespace Aed.Link.Anchoring;

internal enum Closeness
{
    Far,
    Near,
    Close,
    VeryClose,
}

/// <summary>The last few signal strengths of one wearable, which say whether it is beside the host.</summary>
internal sealed class SignalWindow
{
    /// <summary>About 2.3 m.</summary>
    private const int NearDbm = -67;

    /// <summary>Free space gives this at about 1.7 m. A wearer overhead is 2.7 m away, and behind a floor too.</summary>
    private const int CloseDbm = -64;

    /// <summary>About 1.2 m.</summary>
    private const int VeryCloseDbm = -61;

    private const int FewestSamples = 3;
    private const int MostSamples = 8;
    private const int FadingDb = 6;

    public static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(4);

    private readonly Lock _lock = new();
    private readonly List<(TimeSpan At, int Dbm)> _samples = [];

    public void Add(int rssiDbm, TimeSpan now)
    {
        lock (_lock)
        {
            _samples.RemoveAll(sample => now - sample.At > Lifetime);
            if (_samples.Count == MostSamples)
            {
                _samples.RemoveAt(0);
            }

            _samples.Add((now, rssiDbm));
        }
    }

    public Closeness Judge(TimeSpan now)
    {
        lock (_lock)
        {
            _samples.RemoveAll(sample => now - sample.At > Lifetime);
            if (_samples.Count < FewestSamples || !AreMostAtLeast(NearDbm))
            {
                return Closeness.Far;
            }

            if (!AreMostAtLeast(CloseDbm))
            {
                return Closeness.Near;
            }

            return AreMostAtLeast(VeryCloseDbm) ? Closeness.VeryClose : Closeness.Close;
        }
    }

    /// <summary>Whether a few more samples might show it to be close.</summary>
    public bool IsPromising()
    {
        lock (_lock)
        {
            return _samples.Count is > 0 and < MostSamples && _samples.Max(sample => sample.Dbm) >= NearDbm - FadingDb;
        }
    }

    /// <summary>Whether another measurement in the same place might show it to be close.</summary>
    public bool IsWorthRepeating()
    {
        lock (_lock)
        {
            return _samples.Count > 0 && _samples.Average(sample => sample.Dbm) >= NearDbm;
        }
    }

    // Three quarters, since fading makes single samples strong.
    private bool AreMostAtLeast(int dbm) => 4 * _samples.Count(sample => sample.Dbm >= dbm) >= 3 * _samples.Count;
}
