using Aed.Firmware.Drivers;

namespace Aed.Emulation;

/// <summary>The I2C bus, and the three chips on it.</summary>
internal sealed class SensorBus : II2cBus
{
    public readonly Mpu9250Model Imu = new();
    public readonly Bmp280Model Barometer = new();

    /// <summary>The next so many transfers fail. A failed read breaks off half way, and leaves rubbish in the buffer.</summary>
    public int TransfersToFail;

    /// <summary>When above zero, one in so many transfers fails.</summary>
    public int FailEvery;

    public long Transfers;

    public Ak8963Model Magnetometer => Imu.Magnetometer;

    /// <summary>Lets the chips measure until this time.</summary>
    public void AdvanceTo(double timeS)
    {
        Imu.AdvanceTo(timeS);
        Imu.Magnetometer.AdvanceTo(timeS);
        Barometer.AdvanceTo(timeS);
    }

    public bool Read(int address, int register, byte[] buffer, int count)
    {
        ChipModel? chip = Find(address);
        if (chip == null)
        {
            return false;
        }

        if (!Fails())
        {
            chip.Read(register, buffer, count);
            return true;
        }

        int arrived = (count - 1) / 2;
        chip.Read(register, buffer, arrived);
        for (int i = arrived; i < count; i++)
        {
            buffer[i] = 0x7F;
        }

        return false;
    }

    public bool Write(int address, int register, int value)
    {
        ChipModel? chip = Find(address);
        if (chip == null || Fails())
        {
            return false;
        }

        chip.Write(register, value);
        return true;
    }

    private ChipModel? Find(int address)
    {
        ChipModel chip = address == Imu.Address ? Imu : address == Barometer.Address ? Barometer : Imu.Magnetometer;
        return chip.Address == address && chip.Answers ? chip : null;
    }

    private bool Fails()
    {
        Transfers++;
        if (TransfersToFail > 0)
        {
            TransfersToFail--;
            return true;
        }

        return FailEvery > 0 && Transfers % FailEvery == 0;
    }
}
