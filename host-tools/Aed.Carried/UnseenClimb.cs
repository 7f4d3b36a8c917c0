using Aed.Carried.Sensing;

namespace Aed.Carried;

/// <summary>The error that builds up while a wearer could be changing height without the method seeing it.</summary>
internal sealed class UnseenClimb
{
    // Random walks per square root of a second of walking: a missed flight now and then, or every flight missed.
    private const double WatchedM = 0.1, BlindM = 0.5;

    public double VarianceM2 { get; private set; }

    public void Add(in Moment moment)
    {
        if (moment.HasBarometer || moment.Motion is { IsWalking: false })
        {
            return;
        }

        double walkM = moment.Motion is { HasGyroscope: true } ? WatchedM : BlindM;
        VarianceM2 += walkM * walkM * Moment.DurationS;
    }
}
