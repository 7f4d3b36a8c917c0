namespace Aed.Emulation;

/// <summary>
/// A chip as its registers show it. Everything in this folder keeps to nanoFramework's CoreLibrary, so that the device loop
/// can run on it under the real interpreter too.
/// </summary>
internal abstract class ChipModel(int address, int chipId)
{
    public int Address = address;
    public int ChipId = chipId;

    /// <summary>Off the bus: nothing is acknowledged.</summary>
    public bool IsUnplugged;

    /// <summary>Its measurements stop changing, until it is reset.</summary>
    public bool IsFrozen;

    /// <summary>Frozen, and no reset helps.</summary>
    public bool IsBroken;

    protected readonly byte[] Registers = new byte[256];

    private uint _noise = 1;

    public virtual bool Answers => !IsUnplugged;

    /// <summary>Returns every register to its power-on value, as a reset or a dip in the supply does.</summary>
    public virtual void Reset()
    {
        IsFrozen = false;
        for (int register = 0; register < Registers.Length; register++)
        {
            Registers[register] = 0;
        }
    }

    public abstract void Read(int register, byte[] buffer, int count);

    public abstract void Write(int register, int value);

    /// <summary>The nearest 16-bit count.</summary>
    protected static int ToCount(double value)
    {
        if (value > short.MinValue && value < short.MaxValue)
        {
            return (int)(value < 0 ? value - 0.5 : value + 0.5);
        }

        return value < 0 ? short.MinValue : short.MaxValue;
    }

    /// <summary>Even noise within one count either way. Real noise comes with the input; this keeps a steady one alive.</summary>
    protected double Dither()
    {
        _noise = (_noise * 1664525) + 1013904223;
        return ((int)(_noise >> 16) / 32768.0) - 1;
    }

    protected void CopyRegisters(int register, byte[] buffer, int count)
    {
        for (int i = 0; i < count; i++)
        {
            buffer[i] = Registers[(register + i) & 0xFF];
        }
    }
}
