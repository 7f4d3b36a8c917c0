using Aed.Recordings;

namespace Aed.Emulation;

/// <summary>
/// Plays samples of any rate into the chip models. A sensor that the samples stop giving drops off the bus, and when they end,
/// the device stays as it lay.
/// </summary>
internal sealed class SampleFeed(IEnumerable<Sample> samples, SensorBus bus) : IDisposable
{
    private const double MotionSilenceS = 0.25;
    private const double SlowSensorSilenceS = 2.5;

    private readonly IEnumerator<Sample> source = samples.GetEnumerator();
    private double? startS;
    private Sample next;
    private double nextS;
    private double motionS = double.NegativeInfinity;
    private double fieldS = double.NegativeInfinity;
    private double pressureS = double.NegativeInfinity;
    private bool hasMotion = true;
    private bool hasField = true;
    private bool hasPressure = true;

    public bool HasEnded { get; private set; }

    /// <summary>Runs the chips until this long after the first sample.</summary>
    public void AdvanceTo(double timeS)
    {
        while (!HasEnded && nextS <= timeS)
        {
            bus.AdvanceTo(nextS);
            ApplySlowSensors();
            LoadNext();
        }

        if (!HasEnded)
        {
            Plug(bus.Imu, ref hasMotion, timeS - motionS < MotionSilenceS);
            Plug(bus.Magnetometer, ref hasField, timeS - fieldS < SlowSensorSilenceS);
            Plug(bus.Barometer, ref hasPressure, timeS - pressureS < SlowSensorSilenceS);
        }

        bus.AdvanceTo(timeS);
    }

    public void Dispose() => source.Dispose();

    // Only on a change, so as not to undo a fault that was injected by hand.
    private static void Plug(ChipModel chip, ref bool wasFed, bool isFed)
    {
        if (isFed != wasFed)
        {
            wasFed = isFed;
            chip.IsUnplugged = !isFed;
        }
    }

    private void ApplySlowSensors()
    {
        if (next.PressurePa is { } pressurePa)
        {
            bus.Barometer.PressurePa = pressurePa;
            pressureS = nextS;
        }

        if (next.MagneticFieldUt is { } field)
        {
            bus.Magnetometer.SetField(field.X, field.Y, field.Z);
            fieldS = nextS;
        }
    }

    private void LoadNext()
    {
        if (!source.MoveNext())
        {
            HasEnded = true;
            if (next.AccelerationMps2 is { } last)
            {
                var gravity = last * (9.80665f / Math.Max(last.Length(), float.Epsilon));
                bus.Imu.MoveTo(nextS + MotionSilenceS, gravity.X, gravity.Y, gravity.Z, 0, 0, 0);
            }

            return;
        }

        next = source.Current;
        startS ??= next.TimeS;
        nextS = next.TimeS - startS.Value;
        if (next.AccelerationMps2 is { } force)
        {
            var rate = next.AngularRateRadps ?? default;
            bus.Imu.MoveTo(nextS, force.X, force.Y, force.Z, rate.X, rate.Y, rate.Z);
            motionS = nextS;
        }
    }
}
