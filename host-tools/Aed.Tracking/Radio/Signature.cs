using Aed.Recordings;

namespace Aed.Tracking.Radio;

/// <summary>The mean strength of each transmitter at one place, in dB above silence. Those not listed are silent.</summary>
internal sealed class Signature(int[] transmitters, float[] strengthsDb)
{
    private const double WifiSilenceDbm = -95;

    /// <summary>Beacons are faint: most are heard near the limit of the receiver.</summary>
    private const double BleSilenceDbm = -103;

    public ReadOnlySpan<int> Transmitters => transmitters;

    public ReadOnlySpan<float> StrengthsDb => strengthsDb;

    public double EnergyDb2 { get; } = strengthsDb.Sum(strength => (double)strength * strength);

    public static float StrengthOf(double rssiDbm, RadioKind radio) =>
        (float)Math.Max(0, rssiDbm - (radio == RadioKind.Wifi ? WifiSilenceDbm : BleSilenceDbm));

    /// <param name="heardDb">Strengths by transmitter index.</param>
    public double Dot(float[] heardDb)
    {
        double sum = 0;
        for (int index = 0; index < transmitters.Length; index++)
        {
            sum += strengthsDb[index] * heardDb[transmitters[index]];
        }

        return sum;
    }
}

/// <summary>Adds up weighted signatures, at a cost set by the transmitters heard and not by those mapped.</summary>
internal sealed class SignatureMixer(int transmitterCount)
{
    private const float FaintestDb = 0.3f;

    private readonly float[] _sumsDb = new float[transmitterCount];
    private readonly List<int> _touched = [];

    public void Add(Signature signature, double weight)
    {
        var transmitters = signature.Transmitters;
        var strengthsDb = signature.StrengthsDb;
        for (int index = 0; index < transmitters.Length; index++)
        {
            ref float sumDb = ref _sumsDb[transmitters[index]];
            if (sumDb == 0)
            {
                _touched.Add(transmitters[index]);
            }

            sumDb += (float)weight * strengthsDb[index];
        }
    }

    /// <summary>The sum so far. The mixer is then empty again.</summary>
    public Signature Take()
    {
        List<int> transmitters = new(_touched.Count);
        List<float> strengthsDb = new(_touched.Count);
        foreach (int transmitter in _touched)
        {
            if (_sumsDb[transmitter] > FaintestDb)
            {
                transmitters.Add(transmitter);
                strengthsDb.Add(_sumsDb[transmitter]);
            }

            _sumsDb[transmitter] = 0;
        }

        _touched.Clear();
        return new Signature([.. transmitters], [.. strengthsDb]);
    }
}
