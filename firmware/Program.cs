using System;
using System.Threading;
using Aed.Firmware.Application;
using Aed.Firmware.Drivers;
using nanoFramework.Runtime.Native;

namespace Aed.Firmware;

internal static class Program
{
    // Longer than the 10 s that the Bluetooth stack may take to start.
    private const int WatchdogMs = 15000;
    private const int ShortestRestMs = 10;
    private const int PauseBeforeRebootMs = 1000;

    private static int _steps;

    public static void Main()
    {
        new Thread(Watch).Start();
        try
        {
            Run();
        }
        catch (Exception failure)
        {
            // The floor, the settings and the alarms are in flash, so a reboot is the surest recovery.
            Console.WriteLine(failure.ToString());
            Thread.Sleep(PauseBeforeRebootMs);
            Power.RebootDevice();
        }
    }

    private static void Run()
    {
        var gate = new object();
        var flash = new FileFlash();
        var board = new Esp32Board(flash);
        Console.WriteLine("AED " + GattServer.FirmwareVersion + " on " + board.ReadRuntime());
        var bus = new I2cBus();
        DeviceLoop loop;
        lock (gate)
        {
            loop = new DeviceLoop(board, bus, new BlePeripheral(gate), flash, new SensorBindings(bus.DeviceAt));
        }

        while (true)
        {
            long startUs = board.ReadClockUs();
            lock (gate)
            {
                loop.Step();
            }

            // Always some rest, or the Bluetooth events would never get the gate.
            _steps++;
            int restMs = DeviceLoop.StepMs - (int)((board.ReadClockUs() - startUs) / 1000);
            Thread.Sleep(restMs > ShortestRestMs ? restMs : ShortestRestMs);
        }
    }

    /// <summary>
    /// No hardware watchdog looks after managed code. This one catches a hung loop, but not a hung interpreter.
    /// </summary>
    private static void Watch()
    {
        int seen;
        do
        {
            seen = _steps;
            Thread.Sleep(WatchdogMs);
        }
        while (_steps != seen);

        Power.RebootDevice();
    }
}
