using System;
using Iot.Device.Bmxx80;
using Iot.Device.Imu;

namespace Aed.Firmware.Drivers;

/// <summary>
/// Starts the sensors with their official bindings and prints a first reading of each to the debugger, for bring-up. The
/// bindings block, and return bus errors as data, so our own drivers take over from here, whether or not this worked.
/// </summary>
internal static class SensorStartUp
{
    public static void Run(I2cBus bus)
    {
        Start(bus, ImuDriver.FirstAddress, ImuDriver.IdRegister);
        Start(bus, ImuDriver.SecondAddress, ImuDriver.IdRegister);
        Start(bus, BarometerDriver.FirstAddress, BarometerDriver.IdRegister);
        Start(bus, BarometerDriver.SecondAddress, BarometerDriver.IdRegister);
    }

    private static void Start(I2cBus bus, int address, int idRegister)
    {
        var id = new byte[1];
        if (!bus.Read(address, idRegister, id, 1))
        {
            return;
        }

        string reading;
        try
        {
            reading = id[0] switch
            {
                ImuDriver.Mpu9250Id => Describe(new Mpu9250(bus.DeviceAt(address), shouldDispose: false)),
                ImuDriver.Mpu6500Id => Describe(new Mpu6500(bus.DeviceAt(address))),
                BarometerDriver.Bmp280Id => new Bmp280(bus.DeviceAt(address)).Read().Pressure.Pascals.ToString("F0") + " Pa",
                BarometerDriver.Bme280Id => new Bme280(bus.DeviceAt(address)).Read().Pressure.Pascals.ToString("F0") + " Pa",
                _ => "no binding",
            };
        }
        catch (Exception failure)
        {
            reading = "the binding failed: " + failure.Message;
        }

        Console.WriteLine("I2C 0x" + address.ToString("X2") + ", chip id 0x" + id[0].ToString("X2") + ": " + reading);
    }

    private static string Describe(Mpu6500 imu) => imu.GetAccelerometer().Length().ToString("F2") + " m/s2";
}
