using System;
using System.Device.I2c;
using nanoFramework.Hardware.Esp32;

namespace Aed.Firmware.Drivers;

internal sealed class I2cBus : II2cBus
{
    private const int BusNumber = 1;

    // The library wants an object for each address. The drivers try five at most.
    private readonly I2cDevice?[] _devices = new I2cDevice?[128];
    private readonly byte[] _selection = new byte[1];
    private readonly byte[] _assignment = new byte[2];

    public I2cBus()
    {
        Configuration.SetPinFunction(Pins.I2cData, DeviceFunction.I2C1_DATA);
        Configuration.SetPinFunction(Pins.I2cClock, DeviceFunction.I2C1_CLOCK);
    }

    public I2cDevice DeviceAt(int address) =>
        _devices[address] ??= I2cDevice.Create(new I2cConnectionSettings(BusNumber, address, I2cBusSpeed.FastMode));

    public bool Read(int address, int register, byte[] buffer, int count)
    {
        _selection[0] = (byte)register;
        I2cDevice device = _devices[address] ?? DeviceAt(address);
        return device.WriteRead(_selection, new SpanByte(buffer, 0, count)).Status == I2cTransferStatus.FullTransfer;
    }

    public bool Write(int address, int register, int value)
    {
        _assignment[0] = (byte)register;
        _assignment[1] = (byte)value;
        return DeviceAt(address).Write(_assignment).Status == I2cTransferStatus.FullTransfer;
    }
}
