using Aed.Firmware.Drivers;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>Answers the radio: connections, reads, writes and advertisements.</summary>
internal sealed class GattServer(DeviceParts device, byte[] deviceId) : IPeripheralEvents
{
    public const string FirmwareVersion = "0.1.0";

    private readonly ControlPoint _control = new(device);

    public string Name => Gatt.NamePrefix + Hex(deviceId.Length - 2);

    public void OnConnection(bool isConnected)
    {
        device.Link.IsConnected = isConnected;
        device.Sleep.KeepAwake(device.NowMs);
        device.Guard.DrawToken(device.Board);
        if (!isConnected)
        {
            device.Link.Subscriptions = 0;
            device.Reporter.IsBackfilling = false;
            device.Sampler.IsStreaming = false;
            _control.Upload.Abandon();
        }
    }

    public void OnSubscription(Characteristic characteristic, bool isSubscribed)
    {
        int bit = 1 << (int)characteristic;
        device.Link.Subscriptions = isSubscribed ? device.Link.Subscriptions | bit : device.Link.Subscriptions & ~bit;
    }

    public byte[] OnRead(Characteristic characteristic) => characteristic switch
    {
        Characteristic.Info => EncodeInfo(),
        Characteristic.Progress => device.Reporter.EncodeProgress((int)(device.NowMs / 100)),
        Characteristic.Readings => device.Reporter.HasReading ? device.Reporter.Latest : new byte[0],
        Characteristic.SiteAddress => device.Locator.Site == null ? new byte[0] : device.Locator.Site.Address,
        Characteristic.DeviceId => deviceId,
        Characteristic.Access => device.Guard.EncodeAccess(),
        Characteristic.ModelNumber => Ascii("AED calf unit"),
        Characteristic.SerialNumber => Ascii(Hex(0)),
        Characteristic.FirmwareRevision => Ascii(FirmwareVersion),
        Characteristic.SoftwareRevision => Ascii(device.Board.ReadRuntime()),
        Characteristic.ManufacturerName => Ascii("AED project"),
        _ => device.Health.Encode(characteristic),
    };

    public CommandResult OnWrite(Characteristic characteristic, byte[] value)
    {
        device.Sleep.KeepAwake(device.NowMs);
        return characteristic switch
        {
            Characteristic.Control => _control.Execute(value),
            Characteristic.Enrolment => device.Guard.Enrol(value),
            _ => device.Reporter.RequestHistory(value),
        };
    }

    public void OnAdvertisement(byte[] advertisingData, int rssiDbm) => device.Beacons.OnAdvertisement(advertisingData, rssiDbm);

    // CoreLibrary has no text encodings.
    private static byte[] Ascii(string text)
    {
        var bytes = new byte[text.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)text[i];
        }

        return bytes;
    }

    private string Hex(int firstByte)
    {
        string text = "";
        for (int i = firstByte; i < deviceId.Length; i++)
        {
            text += deviceId[i].ToString("X2");
        }

        return text;
    }

    private byte[] EncodeInfo()
    {
        SiteTable? site = device.Locator.Site;
        var info = new InfoFrame
        {
            ImuId = device.Sampler.Imu.ChipId,
            MagnetometerId = device.Sampler.Magnetometer.ChipId,
            BarometerId = device.Sampler.Barometer.ChipId,
            Method = device.Settings.Method,
            Profile = device.Settings.Profile,
            IsGyroscopeCalibrated = device.Settings.IsGyroscopeCalibrated,
            IsMagnetometerCalibrated = device.Settings.IsMagnetometerCalibrated,
            FloorCount = site == null ? 0 : site.Levels.Length,
            BeaconCount = site == null ? 0 : site.BeaconKeys.Length,
            SiteId = site == null ? 0 : site.Id,
            SiteCrc = device.Locator.SiteCrc,
        };
        var frame = new byte[InfoFrame.Size];
        info.Encode(frame);
        return frame;
    }
}
