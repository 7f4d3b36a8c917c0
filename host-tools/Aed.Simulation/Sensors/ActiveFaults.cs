using Aed.Simulation.Body;

namespace Aed.Simulation.Sensors;

/// <summary>The faults under way, and their joint effect at the present sample.</summary>
internal sealed class ActiveFaults(SeededRandom random)
{
    private const double FadeS = 2;
    private const double WarmUpS = 60;
    private const double GustShare = 0.08;
    private const double SwingingMps = 1;
    private const double SpikesPerSwingingSecond = 1.5;
    private const double SpikeDecayS = 0.08;

    private readonly List<(Fault Fault, double StartS)> _faults = [];
    private int _kinds;
    private double _spikePa;

    public double PressurePa { get; private set; }

    public double FieldUt { get; private set; }

    public bool Has(FaultKind kind) => (_kinds & (1 << (int)kind)) != 0;

    public void Start(Fault fault, double timeS) => _faults.Add((fault, timeS));

    public void Advance(double timeS, double stepS, double speedMps)
    {
        _kinds = 0;
        PressurePa = 0;
        FieldUt = 0;
        for (int i = _faults.Count - 1; i >= 0; i--)
        {
            var (fault, startS) = _faults[i];
            if (timeS - startS >= fault.DurationS)
            {
                _faults.RemoveAt(i);
            }
            else if (timeS >= startS)
            {
                Apply(fault, timeS - startS, stepS, speedMps);
            }
        }
    }

    private static double Fade(Fault fault, double ageS) =>
        Curve.Ease(ageS / FadeS) * Curve.Ease((fault.DurationS - ageS) / FadeS);

    private void Apply(Fault fault, double ageS, double stepS, double speedMps)
    {
        _kinds |= 1 << (int)fault.Kind;
        switch (fault.Kind)
        {
            case FaultKind.Fan:
                double gust = (Math.Sin(1.3 * ageS) + Math.Sin(3.7 * ageS) + Math.Sin(8.9 * ageS)) / 2;
                PressurePa += fault.Size * Fade(fault, ageS) * (1 + (GustShare * gust));
                break;
            case FaultKind.Door:
                PressurePa += fault.Size * Curve.Bump(ageS / fault.DurationS);
                break;
            case FaultKind.WarmUp:
                PressurePa += fault.Size * (1 - Math.Exp(-ageS / WarmUpS));
                break;
            case FaultKind.LimbSpikes:
                bool isStruck = speedMps > SwingingMps && random.Chance(SpikesPerSwingingSecond * stepS);
                _spikePa =
                    isStruck ? fault.Size * random.Between(0.2, 1) * random.Sign() : _spikePa * Math.Exp(-stepS / SpikeDecayS);
                PressurePa += _spikePa;
                break;
            case FaultKind.Magnet:
                FieldUt += fault.Size * Fade(fault, ageS);
                break;
        }
    }
}
