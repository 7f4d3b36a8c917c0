namespace Aed.Tracking.Fusion;

/// <summary>Tells when walls have killed a cloud of particles, and how often that has happened in a row.</summary>
internal sealed class WallWatch
{
    /// <summary>When less weight than this gets past the walls, the cloud has died.</summary>
    private const double DeadShare = 0.01;

    /// <summary>So has one that is held at a wall for some distance, although noise lets a few particles shuffle along.</summary>
    private const double HeldShare = 0.25;
    private const double LongestHeldM = 3;

    private const double ClearRunM = 15;

    private double _heldM;
    private double _clearM;

    /// <summary>With no clear run in between.</summary>
    public int DeathsInARow { get; private set; }

    /// <summary>Takes a step, and the share of the weight that no wall stopped. True if the cloud has died.</summary>
    public bool Add(double lengthM, double passedShare)
    {
        _heldM = passedShare < HeldShare ? _heldM + lengthM : 0;
        _clearM += passedShare * lengthM;
        if (passedShare >= DeadShare && _heldM < LongestHeldM)
        {
            return false;
        }

        DeathsInARow = _clearM > ClearRunM ? 1 : DeathsInARow + 1;
        (_heldM, _clearM) = (0, 0);
        return true;
    }
}
