using System;
using System.Device.Adc;
using System.Device.Gpio;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;
using Esp32Sleep = nanoFramework.Hardware.Esp32.Sleep;

namespace Aed.Firmware.Drivers;

internal sealed class Esp32Board : IBoard
{
    private const string IdFile = "id";
    private const int IdSize = 6;

    // The converter's channels 6 and 7 are pins 34 and 35. It is uncalibrated, so the scale is good to some percent.
    private const int BatteryChannel = Pins.BatterySense - 28;
    private const int FullScaleCount = 4095;
    private const int FullScaleCellMv = 2 * 3550;

    private const Esp32Sleep.WakeupGpioPin WakeByButton = (Esp32Sleep.WakeupGpioPin)(1UL << Pins.Button);
    private const Esp32Sleep.WakeupGpioPin WakeByMotion = (Esp32Sleep.WakeupGpioPin)(1UL << Pins.ImuInterrupt);

    private readonly IFlash _flash;
    private readonly Random _random = new();
    private readonly GpioController _gpio = new();
    private readonly AdcChannel _battery = new AdcController().OpenChannel(BatteryChannel);
    private readonly GpioPin _button;
    private readonly GpioPin _buzzer;
    private readonly GpioPin _charger;
    private bool _wasPressed;

    public Esp32Board(IFlash flash)
    {
        _flash = flash;
        _buzzer = _gpio.OpenPin(Pins.Buzzer, PinMode.Output);
        _buzzer.Write(PinValue.Low);
        _charger = _gpio.OpenPin(Pins.ChargerSense, PinMode.Input);
        _button = _gpio.OpenPin(Pins.Button, PinMode.InputPullDown);
        _button.DebounceTimeout = TimeSpan.FromMilliseconds(20);

        // A press counts even if it is over before the loop looks, or was what woke the device.
        _button.ValueChanged += (_, change) => _wasPressed |= change.ChangeType == PinEventTypes.Rising;
        _wasPressed = Esp32Sleep.GetWakeupCause() == Esp32Sleep.WakeupCause.Ext1
            && (Esp32Sleep.GetWakeupGpioPin() & WakeByButton) != 0;
    }

    // The Bluetooth library does not reveal the board's address, so an id is drawn at the first start.
    public byte[] ReadDeviceId()
    {
        byte[]? id = _flash.Read(IdFile);
        if (id == null || id.Length != IdSize)
        {
            id = new byte[IdSize];
            _random.NextBytes(id);
            _flash.Write(IdFile, id);
        }

        return id;
    }

    public string ReadRuntime() => SystemInfo.TargetName + " " + SystemInfo.Version;

    public long ReadClockUs() => (long)HighResTimer.GetCurrent();

    public bool ReadButton()
    {
        if (_wasPressed)
        {
            _wasPressed = false;
            return true;
        }

        return _button.Read() == PinValue.High;
    }

    public bool ReadCharger() => _charger.Read() == PinValue.High;

    public int ReadBatteryMv() => _battery.ReadValue() * FullScaleCellMv / FullScaleCount;

    public int NextRandom() => _random.Next() & ushort.MaxValue;

    public void SetBuzzer(bool isOn) => _buzzer.Write(isOn ? PinValue.High : PinValue.Low);

    public void Sleep()
    {
        if (Esp32Sleep.EnableWakeupByMultiPins(WakeByButton | WakeByMotion, Esp32Sleep.WakeupMode.AnyHigh) == EspNativeError.OK)
        {
            BluetoothLEServer.Instance.Stop();
            Esp32Sleep.StartDeepSleep();
        }
    }
}
