using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Aed.Firmware.Protocol;
using Microsoft.Extensions.Time.Testing;

namespace Aed.Link.Tests;

/// <summary>A reading as the wearable made it.</summary>
internal sealed record Made(int Boot, long Sequence, long UptimeDs, long Steps, DateTimeOffset At);

/// <summary>
/// The protocol with no sensors behind it, and a radio that hears only that. Unlike the firmware, it can start with its
/// counters about to wrap, keep bad time, lose notifications at random, and misbehave.
/// </summary>
internal sealed class ScriptedWearable(int seed = 1) : IRadio, IGattConnection
{
    public const string Id = "0000000000A1";

    private const int TickDs = 2;
    private const int BackfillPerTick = 40;

    private readonly Random _random = new(seed);
    private readonly List<Made> _history = [];
    private readonly Dictionary<Guid, Action<byte[]>> _subscribers = [];
    private TaskCompletionSource _closed;
    private Channel<Sighting> _sightings;
    private HistoryRequest _request;

    public FakeTimeProvider Time { get; } = new();

    public List<Made> AllMade { get; } = [];

    public List<DateTimeOffset> ConnectTimes { get; } = [];

    public int Boot { get; set; }

    public long NextSequence { get; set; }

    public long UptimeDs { get; set; }

    public long Steps { get; set; }

    public int HistoryCapacity { get; set; } = 9000;

    /// <summary>The share by which its clock runs slow.</summary>
    public double Drift { get; set; }

    public double LossRate { get; set; }

    public int ProtocolVersion { get; set; } = Gatt.ProtocolVersion;

    public bool IsInRange { get; set; } = true;

    public bool FailsToConnect { get; set; }

    public bool RefusesPairing { get; set; }

    /// <summary>Stays connected, but sends and answers nothing.</summary>
    public bool IsHung { get; set; }

    public int PairingTries { get; private set; }

    public Task Closed => _closed.Task;

    public int? RssiDbm => -50;

    private bool IsConnected => _closed is { Task.IsCompleted: false };

    public void Run(double seconds) => Inline.Run(() =>
    {
        for (int tick = 0; tick < seconds * 10 / TickDs; tick++)
        {
            Time.Advance(TimeSpan.FromSeconds(TickDs / 10.0 * (1 + Drift)));
            MakeReading();
            Serve();
            if (!IsInRange)
            {
                Drop();
            }
            else if (!IsConnected)
            {
                _sightings?.Writer.TryWrite(new Sighting("A1", "AED-00A1", RssiDbm));
            }
        }
    });

    public void Reboot()
    {
        Drop();
        _history.Clear();
        (Boot, NextSequence, UptimeDs, Steps) = ((ushort)(Boot + 1), 0, 0, 0);
    }

    public void Drop()
    {
        _subscribers.Clear();
        _request = null;
        _closed?.TrySetResult();
    }

    public void Notify(Guid characteristic, byte[] frame)
    {
        if (!IsHung && _random.NextDouble() >= LossRate)
        {
            _subscribers.GetValueOrDefault(characteristic)?.Invoke(frame);
        }
    }

    public async IAsyncEnumerable<Sighting> ScanAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var sightings = _sightings = Channel.CreateUnbounded<Sighting>(new() { AllowSynchronousContinuations = true });
        using var registration = cancellation.Register(() => sightings.Writer.TryComplete());
        await foreach (var sighting in sightings.Reader.ReadAllAsync(CancellationToken.None))
        {
            yield return sighting;
        }
    }

    public Task<IGattConnection> ConnectAsync(string address, CancellationToken cancellation)
    {
        ConnectTimes.Add(Time.GetUtcNow());
        _closed = FailsToConnect ? throw new LinkLostException("No answer.") : new TaskCompletionSource();
        return Task.FromResult<IGattConnection>(this);
    }

    public Task<IAsyncDisposable> AdvertiseAsync(byte[] advertisingData, CancellationToken cancellation) =>
        throw new NotSupportedException();

    public Task PairAsync(CancellationToken cancellation)
    {
        PairingTries++;
        return RefusesPairing ? throw new GattRefusedException(AttErrors.InsufficientAuthentication, "No.") : Task.CompletedTask;
    }

    public Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancellation)
    {
        if (IsHung)
        {
            var never = new TaskCompletionSource<byte[]>();
            cancellation.Register(() => never.SetCanceled(cancellation));
            return never.Task;
        }

        return Task.FromResult(
            characteristic == Gatt.DeviceId ? Convert.FromHexString(Id)
            : characteristic == Gatt.Info ? Encoded(new InfoFrame { ProtocolVersion = ProtocolVersion }.Encode)
            : characteristic == Gatt.Access ? Encoded(new AccessFrame().Encode)
            : Progress());
    }

    public Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancellation)
    {
        _request = characteristic == Gatt.History ? HistoryRequest.Decode(value) : _request;
        return Task.CompletedTask;
    }

    public Task SubscribeAsync(Guid characteristic, Action<byte[]> onNotification, CancellationToken cancellation)
    {
        _subscribers[characteristic] = onNotification;
        return Task.CompletedTask;
    }

    public ValueTask DisposeAsync()
    {
        Drop();
        return ValueTask.CompletedTask;
    }

    private static byte[] Encoded(Action<byte[]> encode)
    {
        byte[] frame = new byte[Gatt.MaxFrameSize];
        encode(frame);
        return frame;
    }

    private void MakeReading()
    {
        var made = new Made(Boot, NextSequence++, UptimeDs += TickDs, ++Steps, Time.GetUtcNow());
        AllMade.Add(made);
        _history.Add(made);
        if (_history.Count > HistoryCapacity)
        {
            _history.RemoveAt(0);
        }

        Send(made, isBackfill: false);
        if (made.Sequence % 10 == 0)
        {
            Notify(Gatt.Status, Encoded(new StatusFrame { Boot = Boot }.Encode));
        }
    }

    private void Serve()
    {
        for (int sent = 0; sent < BackfillPerTick && _request is { } request; sent++)
        {
            request.FromSequence = Math.Max(request.FromSequence, (uint)_history[0].Sequence);
            if (request.FromSequence < Math.Min(request.EndSequence, NextSequence))
            {
                Send(_history[(int)(request.FromSequence++ - _history[0].Sequence)], isBackfill: true);
            }
            else
            {
                _request = null;
                Notify(Gatt.Progress, Progress());
            }
        }
    }

    private void Send(Made made, bool isBackfill) => Notify(Gatt.Readings, Encoded(new ReadingFrame
    {
        Boot = made.Boot,
        Sequence = (int)made.Sequence,
        UptimeDs = (int)made.UptimeDs,
        Steps = (int)made.Steps,
        IsBackfill = isBackfill,
    }.Encode));

    private byte[] Progress() => Encoded(new ProgressFrame
    {
        Boot = Boot,
        UptimeDs = (uint)UptimeDs,
        NextSequence = (uint)NextSequence,
        OldestSequence = (uint)(NextSequence - _history.Count),
        Steps = (uint)Steps,
    }.Encode);
}
