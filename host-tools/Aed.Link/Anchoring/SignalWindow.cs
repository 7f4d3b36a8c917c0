namespace Aed.Link.Anchoring;

/// <summary>The last few signal strengths of one wearable, which say whether it is beside the host.</summary>
internal sealed class SignalWindow
{
    /// <summary>
    /// Free space gives this at about 2.5 m. A wearer directly overhead is as far away and behind a slab too, which takes
    /// 15 dB or more if it is concrete.
    /// </summary>
    private const int CloseDbm = -67;

    /// <summary>About 1.7 m. Being wrong costs most when the wearable was right, and sure of it.</summary>
    private const int VeryCloseDbm = -64;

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

    /// <summary>Three quarters of the samples must be strong, since fading makes single ones so.</summary>
    public bool IsClose(TimeSpan now, bool toOverruleCertainFloor = false)
    {
        int strongDbm = toOverruleCertainFloor ? VeryCloseDbm : CloseDbm;
        lock (_lock)
        {
            _samples.RemoveAll(sample => now - sample.At > Lifetime);
            int strong = _samples.Count(sample => sample.Dbm >= strongDbm);
            return _samples.Count >= FewestSamples && 4 * strong >= 3 * _samples.Count;
        }
    }

    /// <summary>Whether a few more samples might show it to be close.</summary>
    public bool IsPromising()
    {
        lock (_lock)
        {
            return _samples.Count is > 0 and < MostSamples && _samples[^1].Dbm >= CloseDbm - FadingDb;
        }
    }
}
