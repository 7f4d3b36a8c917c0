using System.Device.I2c;
using Aed.Emulation;

namespace Aed.Device.Tests;

/// <summary>A chip model as dotnet/iot's drivers expect to find it.</summary>
internal sealed class BusDevice(SensorBus bus, int address) : I2cDevice
{
    private int _register;

    public override I2cConnectionSettings ConnectionSettings { get; } = new(1, address);

    public override void Read(Span<byte> buffer)
    {
        var bytes = new byte[buffer.Length];
        Assert.True(bus.Read(address, _register, bytes, bytes.Length));
        bytes.CopyTo(buffer);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _register = buffer[0];
        for (int i = 1; i < buffer.Length; i++)
        {
            Assert.True(bus.Write(address, _register + i - 1, buffer[i]));
        }
    }

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }
}
