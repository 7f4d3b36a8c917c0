namespace Aed.Firmware.Drivers;

/// <summary>
/// The life of a chip on the bus: find it, reset it, configure it, and do all that again whenever it stops giving fresh
/// data. Only <see cref="Start"/> waits, so one failed chip never holds up the others.
/// </summary>
internal abstract class Sensor(II2cBus bus, int silenceLimitMs, int retryMs)
{
    private const int ResetMs = 100;

    /// <summary>What answered the last probe, usable or not. Zero when nothing did.</summary>
    public int ChipId;

    public int BusErrors;

    /// <summary>How often it fell silent or froze after being set up.</summary>
    public int Restarts;

    /// <summary>It has given fresh data since it was last set up.</summary>
    public bool IsAlive;

    protected readonly II2cBus Bus = bus;
    protected int address;
    protected bool isConfigured;

    /// <summary>When to call <see cref="Recover"/>: the driver pushes this on with each fresh reading.</summary>
    protected long dueMs;

    private readonly byte[] _oneByte = new byte[1];
    private bool _isReset;

    /// <summary>At boot, has the chip's binding reset and configure it. Failing that, the driver does both.</summary>
    public void Start(ISensorBindings bindings) => _isReset = Find() && bindings.Start(address, ChipId);

    /// <summary>Looks for a usable chip, with <see cref="Probe"/>.</summary>
    protected abstract bool Find();

    protected abstract bool Reset();

    /// <summary>Sets whatever is not yet as it should be.</summary>
    protected abstract bool Configure();

    /// <summary>Takes the next step towards a working chip.</summary>
    protected void Recover(long nowMs)
    {
        if (_isReset)
        {
            _isReset = false;
            isConfigured = Configure();
            dueMs = nowMs + (isConfigured ? silenceLimitMs : retryMs);
            return;
        }

        Restarts += isConfigured ? 1 : 0;
        isConfigured = false;
        IsAlive = false;
        ChipId = 0;
        _isReset = Find() && Reset();
        dueMs = nowMs + (_isReset ? ResetMs : retryMs);
    }

    /// <summary>Reads the id at an address. Silence is no bus error: the chip may be at its other address.</summary>
    protected bool Probe(int candidateAddress, int idRegister)
    {
        address = candidateAddress;
        bool hasAnswered = Bus.Read(address, idRegister, _oneByte, 1);
        ChipId = hasAnswered ? _oneByte[0] : ChipId;
        return hasAnswered;
    }

    protected bool Read(int register, byte[] buffer, int count) => Count(Bus.Read(address, register, buffer, count));

    protected bool Write(int register, int value) => Count(Bus.Write(address, register, value));

    /// <summary>Writes if need be, and reads back: a wrong range would scale every sample without any other sign.</summary>
    protected bool Set(int register, int value) => Holds(register, value) || (Write(register, value) && Holds(register, value));

    private bool Holds(int register, int value) => Read(register, _oneByte, 1) && _oneByte[0] == value;

    private bool Count(bool hasSucceeded)
    {
        BusErrors += hasSucceeded ? 0 : 1;
        return hasSucceeded;
    }
}
