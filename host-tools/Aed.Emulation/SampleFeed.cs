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

    private readonly IEnumerator<Sample> _source = samples.GetEnumerator();
    private double? _startS;
    private Sample _next;
    private double _nextS;
    private double _motionS = double.NegativeInfinity;
    private double _fieldS = double.NegativeInfinity;
    private double _pressureS = double.NegativeInfinity;
    private bool _hasMotion = true;
    private bool _hasField = true;
    private bool _hasPressure = true;

    public bool HasEnded { get; private set; }

    /// <summary>Runs the chips until this long after the first sample.</summary>
    public void AdvanceTo(double timeS)
    {
        while (!HasEnded && _nextS <= timeS)
        {
            bus.AdvanceTo(_nextS);
            ApplySlowSensors();
            LoadNext();
        }

        if (!HasEnded)
        {
            Plug(bus.Imu, ref _hasMotion, timeS - _motionS < MotionSilenceS);
            Plug(bus.Magnetometer, ref _hasField, timeS - _fieldS < SlowSensorSilenceS);
            Plug(bus.Barometer, ref _hasPressure, timeS - _pressureS < SlowSensorSilenceS);
        }

        bus.AdvanceTo(timeS);
    }

    public void Dispose() => _source.Dispose();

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
        if (_next.PressurePa is { } pressurePa)
        {
            bus.Barometer.PressurePa = pressurePa;
            _pressureS = _nextS;
        }

        if (_next.MagneticFieldUt is { } field)
        {
            bus.Magnetometer.SetField(field.X, field.Y, field.Z);
            _fieldS = _nextS;
        }
    }

    private void LoadNext()
    {
        if (!_source.MoveNext())
        {
            HasEnded = true;
            if (_next.AccelerationMps2 is { } last)
            {
                var gravity = last * (9.80665f / Math.Max(last.Length(), float.Epsilon));
                bus.Imu.MoveTo(_nextS + MotionSilenceS, gravity.X, gravity.Y, gravity.Z, 0, 0, 0);
            }

            return;
        }

        _next = _source.Current;
        _startS ??= _next.TimeS;
        _nextS = _next.TimeS - _startS.Value;
        if (_next.AccelerationMps2 is { } force)
        {
            var rate = _next.AngularRateRadps ?? default;
            bus.Imu.MoveTo(_nextS, force.X, force.Y, force.Z, rate.X, rate.Y, rate.Z);
            _motionS = _nextS;
        }
    }
}
