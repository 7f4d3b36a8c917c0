using Aed.Emulation;
using Aed.Firmware.Application;
using Aed.Firmware.Drivers;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.NanoTests;

using nanoFramework.TestFramework;

[TestClass]
public class DeviceCases
{
    [TestMethod]
    public void Compensation_matches_the_worked_example_of_the_BMP280_datasheet()
    {
        int[] words = { 27504, 26435, -1000, 36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000 };
        var bytes = new byte[BarometerTrim.Size];
        for (int i = 0; i < words.Length; i++)
        {
            Bytes.Write(bytes, 2 * i, 2, words[i]);
        }

        var trim = new BarometerTrim();
        Assert.IsTrue(trim.Load(bytes));
        double errorPa = trim.ToPa(415148, 519888) - 100653.27;
        Assert.IsTrue(errorPa > -0.02 && errorPa < 0.02);
    }

    [TestMethod]
    public void Settings_outlive_a_reboot()
    {
        var flash = new VirtualFlash();
        var before = new Settings(flash);
        before.LoadForNewBoot(ushort.MaxValue);
        before.Profile = Profile.Care;
        before.GyroscopeOffset[2] = -41;
        before.Save();

        var after = new Settings(flash);
        after.LoadForNewBoot(123);
        Assert.AreEqual(0, after.Boot);
        Assert.AreEqual((int)Profile.Care, (int)after.Profile);
        Assert.AreEqual(-41, after.GyroscopeOffset[2]);
    }

    [TestMethod]
    public void The_loop_turns_registers_into_readings()
    {
        var bus = new SensorBus();
        var board = new VirtualBoard(1);
        var radio = new ListeningHost();
        var loop = new DeviceLoop(board, bus, radio, new VirtualFlash());
        bus.Imu.MoveTo(0, 0, 0, 9.81, 0, 0, 0);
        for (int nowMs = DeviceLoop.StepMs; nowMs <= 3000; nowMs += DeviceLoop.StepMs)
        {
            board.ClockUs = nowMs * 1000L;
            bus.AdvanceTo(nowMs / 1000.0);
            loop.Step();
        }

        ReadingFrame reading = radio.Latest!;
        Assert.AreEqual(30, reading.UptimeDs);
        Assert.AreEqual(9, reading.Sequence);
        Assert.AreEqual(0, reading.Conditions & (ConditionBits.ImuMissing | ConditionBits.BarometerMissing));
    }

    private sealed class ListeningHost : IPeripheral
    {
        public ReadingFrame? Latest;

        public void Start(string name, IPeripheralEvents events)
        {
            events.OnConnection(true);
            events.OnSubscription(Characteristic.Readings, true);
        }

        public bool Notify(Characteristic characteristic, byte[] frame)
        {
            Latest = ReadingFrame.Decode(frame);
            return true;
        }

        public void StartScan() => Assert.IsTrue(false);

        public void StopScan() => Assert.IsTrue(false);
    }
}
