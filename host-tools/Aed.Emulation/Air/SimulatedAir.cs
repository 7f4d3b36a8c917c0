using System.Collections.Immutable;
using System.Numerics;
using Aed.Firmware.Application;
using Aed.Firmware.Protocol;

namespace Aed.Emulation;

/// <summary>Virtual wearables, hosts' radios and beacons in one building, and the time that passes for them.</summary>
internal sealed class SimulatedAir(int seed = 1) : IDisposable
{
    private const int StepsPerSignalUpdate = 4;
    private const int StepsPerAdvertisement = 20;
    private const int MaxAdvertisingSize = 31;

    private readonly Lock _stepping = new();
    private readonly Random _fading = new(seed);
    private ImmutableArray<VirtualWearable> _wearables = [];
    private ImmutableArray<SimulatedRadio> _radios = [];
    private ImmutableArray<PlacedBeacon> _beacons = [];
    private TimeSpan _wanted;
    private long _steps;

    public Propagation Propagation { get; set; } = new();

    /// <summary>The heights of the floors, on the datum of the positions.</summary>
    public IReadOnlyList<double> SlabHeightsM { get; set; } = [];

    public IReadOnlyList<VirtualWearable> Wearables => _wearables;

    public TimeSpan Elapsed => VirtualWearable.StepInterval * _steps;

    public VirtualWearable Add(VirtualWearable wearable)
    {
        ImmutableInterlocked.Update(ref _wearables, all => all.Add(wearable));
        return wearable;
    }

    public SimulatedRadio RadioAt(Vector3 position)
    {
        var radio = new SimulatedRadio(this, position);
        ImmutableInterlocked.Update(ref _radios, all => all.Add(radio));
        return radio;
    }

    public void Remove(SimulatedRadio radio) => ImmutableInterlocked.Update(ref _radios, all => all.Remove(radio));

    /// <summary>A beacon that is as strong as it says it is. Disposing of the result switches it off.</summary>
    public IAsyncDisposable PlaceBeacon(Vector3 position, byte[] advertisingData)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(advertisingData.Length, MaxAdvertisingSize);
        var beacon = new PlacedBeacon(this, position, advertisingData);
        ImmutableInterlocked.Update(ref _beacons, all => all.Add(beacon));
        return beacon;
    }

    /// <summary>Lets time pass, as fast as it can. Hosts' handlers run within this call, on its thread.</summary>
    public void Advance(TimeSpan duration)
    {
        lock (_stepping)
        {
            _wanted += duration;
            while (Elapsed + VirtualWearable.StepInterval <= _wanted)
            {
                Step();
            }
        }
    }

    /// <summary>Keeps the air's time with a clock, real or fake, until the result is disposed of.</summary>
    public IDisposable Follow(TimeProvider clock)
    {
        long followed = clock.GetTimestamp();
        return clock.CreateTimer(_ => CatchUp(), null, VirtualWearable.StepInterval, VirtualWearable.StepInterval);

        // A tick that finds the last one still at work leaves its share to the next.
        void CatchUp()
        {
            if (!_stepping.IsHeldByCurrentThread && _stepping.TryEnter())
            {
                try
                {
                    long now = clock.GetTimestamp();
                    var passed = clock.GetElapsedTime(followed, now);
                    followed = now;
                    Advance(passed);
                }
                finally
                {
                    _stepping.Exit();
                }
            }
        }
    }

    /// <summary>The strength of a signal between a wearable and a place, or null when it does not get through.</summary>
    public int? SignalDbm(VirtualWearable wearable, Vector3 position, int powerAt1MDbm = BeaconFrame.UsualPowerAt1MDbm)
    {
        double meanDbm = powerAt1MDbm - Propagation.LossDb(wearable.Position, position, SlabHeightsM);
        if (wearable.IsShielded || meanDbm < Propagation.SensitivityDbm)
        {
            return null;
        }

        lock (_fading)
        {
            // Three even draws add up to nearly a normal one.
            double deviation = 2 * (_fading.NextDouble() + _fading.NextDouble() + _fading.NextDouble() - 1.5);
            return (int)Math.Round(meanDbm + (deviation * Propagation.FadingDb));
        }
    }

    public void Dispose()
    {
        lock (_stepping)
        {
            foreach (var wearable in ImmutableInterlocked.InterlockedExchange(ref _wearables, []))
            {
                wearable.Dispose();
            }
        }
    }

    private void Step()
    {
        var present = _wearables;
        for (int i = 0; i < present.Length; i++)
        {
            if (_steps % StepsPerSignalUpdate == 0)
            {
                UpdateSignals(present[i]);
            }

            present[i].Step();
            if ((_steps + i) % StepsPerAdvertisement == 0 && present[i].Radio.IsAdvertising)
            {
                Advertise(present[i]);
            }
        }

        _steps++;
    }

    private void UpdateSignals(VirtualWearable wearable)
    {
        var radio = wearable.Radio;
        lock (radio.Gate)
        {
            radio.Connection?.UpdateSignal(
                SignalDbm(wearable, radio.Connection.Host.Position), StepsPerSignalUpdate * DeviceLoop.StepMs);
            foreach (var beacon in radio.IsScanning ? _beacons : [])
            {
                if (SignalDbm(wearable, beacon.Position, beacon.PowerAt1MDbm) is { } rssiDbm && radio.HeardBeacons.Add(beacon))
                {
                    radio.Events!.OnAdvertisement(beacon.Data, rssiDbm);
                }
            }
        }
    }

    private void Advertise(VirtualWearable wearable)
    {
        // From a different radio each time, so that the one added first does not win every wearable.
        var present = _radios;
        for (int i = 0; i < present.Length; i++)
        {
            var radio = present[(int)((i + (_steps / StepsPerAdvertisement)) % present.Length)];
            if (radio.IsScanning && SignalDbm(wearable, radio.Position) is { } rssiDbm)
            {
                radio.Report(new Link.Sighting(wearable.Address, wearable.Radio.Name, rssiDbm));
            }
        }
    }

    private sealed class PlacedBeacon(SimulatedAir air, Vector3 position, byte[] data) : IAsyncDisposable
    {
        public Vector3 Position => position;

        public byte[] Data => data;

        public int PowerAt1MDbm { get; } = BeaconAdvertisement.Parse(data)?.PowerAt1MDbm ?? BeaconFrame.UsualPowerAt1MDbm;

        public ValueTask DisposeAsync()
        {
            ImmutableInterlocked.Update(ref air._beacons, all => all.Remove(this));
            return ValueTask.CompletedTask;
        }
    }
}
