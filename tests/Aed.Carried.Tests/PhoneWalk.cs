using System.Numerics;
using Aed.Recordings;

namespace Aed.Carried.Tests;

/// <summary>A simulated walk with a tilted, biased, noisy phone. Each call adds a stretch.</summary>
internal sealed class PhoneWalk
{
    private const double GravityMps2 = 9.81, GroundPa = 100_000, PascalsPerM = 11.6, AirLagS = 1;
    private const double RiserM = 0.17, StairCadenceHz = 1.7;
    private static readonly Quaternion Tilt = Quaternion.CreateFromYawPitchRoll(0.3f, 0.7f, 0.2f);
    private static readonly Vector3 BiasMps2 = new(0.08f, -0.05f, 0.1f);
    private static readonly Vector3 FieldUt = new(18, 0, -45);

    private readonly Random _random = new(1);
    private double _speedMps, _laggedM, _headingRad, _airPa;
    private double _stepPhase, _bounceSizeMps, _bounceMps;

    public double RateHz { get; init; } = 50;

    /// <summary>Motion at half and at one and a half times the step rate, as in a pocket, relative to the step's own.</summary>
    public double Limp { get; init; }

    public List<Sample> Samples { get; } = [];

    public double TimeS { get; private set; }

    public double HeightM { get; private set; }

    public int Steps => (int)_stepPhase;

    public PhoneWalk Stand(double durationS) => Add(new Stretch(durationS));

    public PhoneWalk Walk(double durationS, double cadenceHz = 1.8, double turnRad = 0) =>
        Add(new Stretch(durationS) { CadenceHz = cadenceHz, BounceMps2 = 1.5, TurnRad = turnRad });

    public PhoneWalk Flight(double riseM) => Add(new Stretch(Math.Abs(riseM) / (RiserM * StairCadenceHz))
    {
        SpeedMps = Math.Sign(riseM) * RiserM * StairCadenceHz,
        CadenceHz = StairCadenceHz,
        BounceMps2 = 3,
    });

    /// <summary>Flights with a turning landing after each.</summary>
    public PhoneWalk Stairs(int flights, double flightM, double turnRad = Math.PI)
    {
        for (int flight = 0; flight < flights; flight++)
        {
            Flight(flightM).Walk(3, StairCadenceHz, turnRad);
        }

        return this;
    }

    public PhoneWalk Escalator(double riseM) => Add(new Stretch(Math.Abs(riseM) / 0.25) { SpeedMps = Math.Sign(riseM) * 0.25 });

    public PhoneWalk Elevator(double riseM, double speedMps = 1.2, double accelerationMps2 = 0.8) =>
        Add(new Stretch(Math.Abs(riseM) / speedMps) { SpeedMps = Math.Sign(riseM) * speedMps, MostMps2 = accelerationMps2 })
            .Add(new Stretch(speedMps / accelerationMps2) { MostMps2 = accelerationMps2 });

    /// <summary>The room's pressure changes while the wearer walks on the level.</summary>
    public PhoneWalk AirChange(double changePa, double durationS) =>
        Add(new Stretch(durationS) { CadenceHz = 1.8, BounceMps2 = 1.5, AirPa = changePa });

    /// <summary>Nothing is recorded for a while, and the wearer ends up elsewhere.</summary>
    public PhoneWalk Gap(double durationS, double riseM)
    {
        TimeS += durationS;
        _laggedM = HeightM += riseM;
        return this;
    }

    private PhoneWalk Add(Stretch stretch)
    {
        double dtS = 1 / RateHz, turnRadps = stretch.TurnRad / stretch.DurationS;
        for (int i = 0; i < Math.Round(stretch.DurationS * RateHz); i++)
        {
            double climbMps2 = Math.Clamp((stretch.SpeedMps - _speedMps) / dtS, -stretch.MostMps2, stretch.MostMps2);
            _speedMps += climbMps2 * dtS;
            HeightM += _speedMps * dtS;
            _laggedM += (HeightM - _laggedM) * dtS / AirLagS;
            _headingRad += turnRadps * dtS;
            _airPa += stretch.AirPa * dtS / stretch.DurationS;
            Record(climbMps2 + Bounce(stretch, dtS), turnRadps);
            TimeS += dtS;
        }

        return this;
    }

    /// <summary>The bounce is the derivative of a bounded speed, so that starting and stopping leave no speed behind.</summary>
    private double Bounce(Stretch stretch, double dtS)
    {
        _stepPhase += stretch.CadenceHz * dtS;
        double angle = Math.Tau * _stepPhase, wantedMps = stretch.BounceMps2 / (Math.Tau * Math.Max(stretch.CadenceHz, 1));
        _bounceSizeMps += (wantedMps - _bounceSizeMps) * Math.Min(1, dtS / 0.15);
        double beforeMps = _bounceMps;
        _bounceMps = _bounceSizeMps * (Math.Sin(angle) + Limp * (2 * Math.Sin(angle / 2) + Math.Sin(1.5 * angle) / 1.5));
        return (_bounceMps - beforeMps) / dtS;
    }

    private void Record(double verticalMps2, double turnRadps)
    {
        Quaternion toPhone = Tilt * Quaternion.CreateFromAxisAngle(Vector3.UnitZ, (float)-_headingRad);
        Vector3 up = Vector3.Transform(Vector3.UnitZ, toPhone);
        Samples.Add(new Sample(
            TimeS,
            up * (float)(GravityMps2 + verticalMps2 + Noise(0.03)) + BiasMps2,
            up * (float)turnRadps,
            Vector3.Transform(FieldUt, toPhone),
            Samples.Count % (int)(RateHz / 5) == 0 ? GroundPa - PascalsPerM * _laggedM + _airPa + Noise(1.5) : null));
    }

    private double Noise(double most) => most * (2 * _random.NextDouble() - 1);

    private sealed record Stretch(double DurationS)
    {
        public double SpeedMps { get; init; }

        public double MostMps2 { get; init; } = 0.6;

        public double CadenceHz { get; init; }

        public double BounceMps2 { get; init; }

        public double TurnRad { get; init; }

        public double AirPa { get; init; }
    }
}
