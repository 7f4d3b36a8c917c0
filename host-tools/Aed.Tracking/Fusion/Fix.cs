namespace Aed.Tracking.Fusion;

internal enum FixSource
{
    Wifi,
    Ble,
    Gps,

    /// <summary>A touched tag, or a start that the user gave.</summary>
    Exact,
}

/// <summary>An absolute position from one source.</summary>
/// <param name="Accuracy">Jäger's accuracy factor: the share of the way that dead reckoning should move towards it.</param>
internal sealed record Fix(double TimeS, FixSource Source, PlanPoint At, double SigmaM, double Accuracy)
{
    private const double ExactSigmaM = 0.3;
    private const double TailPower = 3;

    /// <summary>How well a place and a heading explain the measurement, where At and SigmaM do not say it all.</summary>
    public Func<PlanPoint, double?, double>? LogLikelihood { get; init; }

    /// <summary>How long before TimeS it was measured.</summary>
    public double AgeS { get; init; }

    /// <summary>At and LogLikelihood describe a point this far ahead of the walker.</summary>
    public double LeadM { get; init; }

    public static Fix Exact(double timeS, PlanPoint at) => new(timeS, FixSource.Exact, at, ExactSigmaM, 1);

    /// <summary>A receiver that claims 1 m is followed outright, and one that claims 10 m a tenth of the way.</summary>
    public static Fix Gps(double timeS, PlanPoint at, double accuracyM)
    {
        double sigmaM = Math.Max(accuracyM, 1);
        return new Fix(timeS, FixSource.Gps, at, sigmaM, 1 / sigmaM);
    }

    /// <summary>Heavy-tailed by default, because a satellite fix beside a building is often far worse than it claims.</summary>
    public double LogAt(PlanPoint place, double? headingRad) =>
        LogLikelihood?.Invoke(place, headingRad)
        ?? -TailPower * Math.Log(1 + (place - At).SquaredLengthM2 / (2 * SigmaM * SigmaM));
}
