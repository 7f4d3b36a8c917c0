using System.Numerics;
using Aed.Firmware.Application;
using Aed.Recordings;
using Aed.Simulation;

namespace Aed.Emulation;

/// <summary>
/// The firmware's own drivers and loop on modelled chips. Its methods are safe from any thread; faults are injected through
/// <see cref="Bus"/>, <see cref="Board"/> and <see cref="Flash"/>.
/// </summary>
internal sealed class VirtualWearable : IDisposable
{
    public static readonly TimeSpan StepInterval = TimeSpan.FromMilliseconds(DeviceLoop.StepMs);

    private const float AntennaHeightM = 0.3f;

    private readonly SampleFeed _feed;
    private long _elapsedMs;
    private long _stalledUntilMs;
    private long? _releaseButtonAtMs;

    /// <param name="number">Makes the address, id and name. Give each wearable its own.</param>
    /// <param name="samples">Read lazily, as time passes.</param>
    public VirtualWearable(int number, IEnumerable<Sample> samples)
        : this(number, _ => samples)
    {
    }

    /// <summary>A wearable that moves with a simulated wearer, and knows the <see cref="Truth"/>.</summary>
    public VirtualWearable(int number, Simulator simulator)
        : this(number, wearable => wearable.Follow(simulator))
    {
    }

    private VirtualWearable(int number, Func<VirtualWearable, IEnumerable<Sample>> samples)
    {
        Board = new VirtualBoard(number);
        byte[] deviceId = Board.ReadDeviceId();
        Id = Convert.ToHexString(deviceId);
        Address = BitConverter.ToString(deviceId).Replace('-', ':');
        _feed = new SampleFeed(samples(this), Bus);
        Firmware = new DeviceLoop(Board, Bus, Radio, Flash);
    }

    /// <summary>The device id in hexadecimal.</summary>
    public string Id { get; }

    public string Address { get; }

    public VirtualBoard Board { get; }

    public SensorBus Bus { get; } = new();

    public VirtualFlash Flash { get; } = new();

    public VirtualPeripheral Radio { get; } = new();

    /// <summary>Replaced at each boot.</summary>
    public DeviceLoop Firmware { get; private set; }

    /// <summary>East, north and up, in metres.</summary>
    public Vector3 Position { get; set; }

    /// <summary>Where the simulated wearer really is. Left at its default when the samples come from elsewhere.</summary>
    public Truth Truth { get; private set; }

    /// <summary>While set, no signal gets in or out, as behind a steel door.</summary>
    public bool IsShielded { get; set; }

    public double ElapsedS => _elapsedMs / 1000.0;

    public bool HaveSamplesEnded => _feed.HasEnded;

    /// <summary>Lets <see cref="StepInterval"/> pass. The <see cref="SimulatedAir"/> does this for its wearables.</summary>
    public void Step()
    {
        lock (Radio.Gate)
        {
            _elapsedMs += DeviceLoop.StepMs;
            Board.ClockUs = _elapsedMs * 1000;
            _feed.AdvanceTo(ElapsedS);
            Radio.BeginStep();
            if (Board.IsAsleep && (Bus.Imu.IsInterruptHigh || Board.IsButtonDown))
            {
                Reboot();
            }

            if (!Board.IsAsleep && _elapsedMs >= _stalledUntilMs)
            {
                Firmware.Step();
                if (Board.IsAsleep)
                {
                    Radio.PowerOff();
                }
            }

            if (_elapsedMs >= _releaseButtonAtMs)
            {
                _releaseButtonAtMs = null;
                Board.IsButtonDown = false;
            }
        }

        Radio.Deliver();
    }

    /// <summary>Restarts the processor. The flash and the sensors keep their state, as they do on the board.</summary>
    public void Reboot()
    {
        lock (Radio.Gate)
        {
            Radio.PowerOff();
            Board.IsAsleep = false;
            Board.IsBuzzing = false;
            _stalledUntilMs = 0;
            Firmware = new DeviceLoop(Board, Bus, Radio, Flash);
        }
    }

    public void DropLink()
    {
        lock (Radio.Gate)
        {
            Radio.Disconnect();
        }
    }

    /// <summary>Holds the button down for a fifth of a second, or for this long.</summary>
    public void PressButton(double seconds = 0.2)
    {
        lock (Radio.Gate)
        {
            Board.IsButtonDown = true;
            _releaseButtonAtMs = _elapsedMs + (long)(seconds * 1000);
        }
    }

    /// <summary>Holds up the loop, as a garbage collection or a restart of the Bluetooth stack does.</summary>
    public void Stall(double seconds)
    {
        lock (Radio.Gate)
        {
            _stalledUntilMs = _elapsedMs + (long)(seconds * 1000);
        }
    }

    public void Dispose() => _feed.Dispose();

    private IEnumerable<Sample> Follow(Simulator simulator)
    {
        while (true)
        {
            var (sample, truth) = simulator.Next();
            Truth = truth;
            Position = new Vector3((float)truth.XM, (float)truth.YM, (float)truth.HeightM + AntennaHeightM);
            yield return sample;
        }
    }
}
