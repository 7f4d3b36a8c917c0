using System;
using System.Device.I2c;
using nanoFramework.Hardware.Esp32;

namespace Aed.Firmware.Drivers;

internal sealed class I2cBus : II2cBus
{
    private const int BusNumber = 1;

    // The library wants an object for each address. The drivers try five at most.
    private readonly I2cDevice?[] devices = new I2cDevice?[128];
    private readonly byte[] selection = new byte[1];
    private readonly byte[] assignment = new byte[2];

    public I2cBus()
    {
        Configuration.SetPinFunction(Pins.I2cData, DeviceFunction.I2C1_DATA);
        Configuration.SetPinFunction(Pins.I2cClock, DeviceFunction.I2C1_CLOCK);
    }

    public I2cDevice DeviceAt(int address) =>
        devices[address] ??= I2cDevice.Create(new I2cConnectionSettings(BusNumber, address, I2cBusSpeed.FastMode));

    public bool Read(int address, int register, byte[] buffer, int count)
    {
        selection[0] = (byte)register;
        I2cDevice device = devices[address] ?? DeviceAt(address);
        return device.WriteRead(selection, new SpanByte(buffer, 0, count)).Status == I2cTransferStatus.FullTransfer;
    }

    public bool Write(int address, int register, int value)
    {
        assignment[0] = (byte)register;
        assignment[1] = (byte)value;
        return DeviceAt(address).Write(assignment).Status == I2cTransferStatus.FullTransfer;
    }
}
