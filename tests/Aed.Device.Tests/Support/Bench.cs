using System.Numerics;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Recordings;
using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

/// <summary>One virtual wearable, and the simplest host that docs/protocol.md allows, always beside it.</summary>
internal sealed class Bench : IDisposable
{
    private readonly SimulatedRadio _radio;
    private IGattConnection? _link;

    public Bench(Route route, int seed = 1)
        : this(new VirtualWearable(seed, new Simulator(route, new SimulationSettings(seed))))
    {
    }

    public Bench(IEnumerable<Sample> samples)
        : this(new VirtualWearable(1, samples))
    {
    }

    private Bench(VirtualWearable wearable)
    {
        Wearable = Air.Add(wearable);
        _radio = Air.RadioAt(Vector3.Zero);
    }

    public static CommandKey Key { get; } = CommandKey.From([.. Enumerable.Range(0, 16).Select(value => (byte)value)], salt: 99);

    public SimulatedAir Air { get; } = new() { SlabHeightsM = [0, 3.2, 6.4, 9.6] };

    public VirtualWearable Wearable { get; }

    public IGattConnection Link => _link!;

    public List<ReadingFrame> Readings { get; } = [];

    public List<ProgressFrame> BackfillEnds { get; } = [];

    /// <summary>The latest reading, whether or not a host is connected.</summary>
    public ReadingFrame Latest => ReadingFrame.Decode(Wearable.Firmware.Parts.Reporter.Latest)!;

    public InfoFrame Info => InfoFrame.Decode(Read(Gatt.Info))!;

    public ProgressFrame Progress => ProgressFrame.Decode(Read(Gatt.Progress))!;

    public AccessFrame Access => AccessFrame.Decode(Read(Gatt.Access))!;

    public StatusFrame Status => StatusFrame.Decode(Read(Gatt.Status))!;

    /// <summary>Four floors, 3.2 m apart.</summary>
    public static SiteTable Site(int id = 7) => new()
    {
        Id = id,
        Latitude = BeaconFrame.ToLatitude(53.5),
        Longitude = BeaconFrame.ToLongitude(10),
        RadiusM = 50,
        Levels = [0, 1, 2, 3],
        HeightsCm = [0, 320, 640, 960],
        Landings = [1, 1, 1, SiteTable.UnknownLandings],
        Address = "1 Example Straße"u8.ToArray(),
    };

    /// <summary>A device that lies perfectly still, flat unless gravity is given.</summary>
    public static Bench AtRest(Vector3? gravityMps2 = null) =>
        new([new Sample(0, gravityMps2 ?? new Vector3(0, 0, 9.80665f), Vector3.Zero, new Vector3(20, -5, -40), 100000)]);

    public Bench Run(double seconds)
    {
        for (double leftS = seconds; leftS > 0; leftS--)
        {
            _radio.Position = Wearable.Position;
            Air.Advance(TimeSpan.FromSeconds(Math.Min(leftS, 1)));
        }

        return this;
    }

    /// <summary>The seconds that passed until the condition held.</summary>
    public double RunUntil(Func<bool> condition, double limitS)
    {
        double startS = Wearable.ElapsedS;
        while (!condition())
        {
            Assert.True(Wearable.ElapsedS - startS < limitS, $"It did not happen within {limitS} s.");
            Run(VirtualWearable.StepInterval.TotalSeconds);
        }

        return Wearable.ElapsedS - startS;
    }

    public Bench Connect(bool pair = true)
    {
        RunUntil(() => Wearable.Radio.IsAdvertising, 5);
        _radio.Position = Wearable.Position;
        _link = _radio.ConnectAsync(Wearable.Address, default).GetAwaiter().GetResult();
        Subscribe(Gatt.Readings, frame => Readings.Add(ReadingFrame.Decode(frame)!));
        Subscribe(Gatt.Progress, frame => BackfillEnds.Add(ProgressFrame.Decode(frame)!));
        if (pair)
        {
            _link.PairAsync(default).GetAwaiter().GetResult();
        }

        return this;
    }

    public Bench Disconnect()
    {
        Wearable.DropLink();
        return this;
    }

    public Bench Reboot()
    {
        Wearable.Reboot();
        return Run(2);
    }

    public void Subscribe(Guid characteristic, Action<byte[]> onFrame) =>
        Link.SubscribeAsync(characteristic, onFrame, default).GetAwaiter().GetResult();

    public byte[] Read(Guid characteristic) => Link.ReadAsync(characteristic, default).GetAwaiter().GetResult();

    public CommandResult Write(Guid characteristic, byte[] value) =>
        Link.WriteAsync(characteristic, value, default).Exception?.InnerException switch
        {
            null => CommandResult.Accepted,
            GattRefusedException refusal => (CommandResult)refusal.AttError,
            var other => throw other,
        };

    public CommandResult Try(ControlWrite write) => Try(write.Encode());

    /// <summary>Signs the bytes, and first enrols a wearable that has no key.</summary>
    public CommandResult Try(byte[] command)
    {
        if (!Access.IsEnrolled)
        {
            Write(Gatt.Enrolment, Key.Encode());
        }

        return Write(Gatt.Control, Key.Sign(command, Access.Token));
    }

    public Bench Send(params ControlWrite[] writes)
    {
        Assert.All(writes, write => Assert.Equal(CommandResult.Accepted, Try(write)));
        return this;
    }

    public Bench Upload(SiteTable site) => Send(ControlWrite.UploadSite(site.Encode()));

    public Bench AnchorOn(int level) => Upload(Site()).Send(ControlWrite.Anchor(Site().Id, level));

    public void RequestHistory(uint from, uint end) => Assert.Equal(
        CommandResult.Accepted,
        Write(Gatt.History, new HistoryRequest { Boot = Progress.Boot, FromSequence = from, EndSequence = end }.Encode()));

    /// <summary>A list that fills as time passes.</summary>
    public List<RawFrame> StreamRaw(RawStreamMode mode = RawStreamMode.On)
    {
        var samples = new List<RawFrame>();
        Subscribe(Gatt.Raw, frame => samples.Add(RawFrame.Decode(frame)!));
        Send(ControlWrite.SetRawStream(mode));
        return samples;
    }

    public bool Shows(int condition) => (Latest.Conditions & condition) != 0;

    public void Dispose() => Air.Dispose();
}
