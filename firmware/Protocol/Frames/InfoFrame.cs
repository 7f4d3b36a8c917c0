using Aed.Firmware.Estimation;

namespace Aed.Firmware.Protocol;

/// <summary>What the wearable is, and how it is set. The first byte is the protocol version in every version.</summary>
internal sealed class InfoFrame
{
    public const int Size = 17;

    public int ProtocolVersion = Gatt.ProtocolVersion;

    /// <summary>0x71 MPU-9250, 0x73 MPU-9255, 0x70 MPU-6500, 0 no answer. Any other chip is reported but not used.</summary>
    public int ImuId;

    /// <summary>0x48 AK8963, 0 no answer.</summary>
    public int MagnetometerId;

    /// <summary>0x58 BMP280, 0x60 BME280, 0 no answer. Any other chip is reported but not used.</summary>
    public int BarometerId;

    public Method Method;
    public Profile Profile;

    public bool IsGyroscopeCalibrated;
    public bool IsMagnetometerCalibrated;

    /// <summary>Zero without a site.</summary>
    public int FloorCount;

    public int BeaconCount;
    public int SiteId;

    /// <summary>The CRC-32 of the encoded <see cref="SiteTable"/>: a host need not upload one that is already there.</summary>
    public int SiteCrc;

    /// <summary>Null when the frame is too short.</summary>
    public static InfoFrame? Decode(byte[] frame)
    {
        if (frame.Length < Size)
        {
            return null;
        }

        return new InfoFrame
        {
            ProtocolVersion = frame[0],
            ImuId = frame[1],
            MagnetometerId = frame[2],
            BarometerId = frame[3],
            Method = (Method)frame[4],
            Profile = (Profile)frame[5],
            IsGyroscopeCalibrated = (frame[6] & 1) != 0,
            IsMagnetometerCalibrated = (frame[6] & 2) != 0,
            FloorCount = frame[7],
            BeaconCount = frame[8],
            SiteId = Bytes.Read(frame, 9, 4),
            SiteCrc = Bytes.Read(frame, 13, 4),
        };
    }

    public void Encode(byte[] frame)
    {
        frame[0] = (byte)ProtocolVersion;
        frame[1] = (byte)ImuId;
        frame[2] = (byte)MagnetometerId;
        frame[3] = (byte)BarometerId;
        frame[4] = (byte)Method;
        frame[5] = (byte)Profile;
        frame[6] = (byte)((IsGyroscopeCalibrated ? 1 : 0) | (IsMagnetometerCalibrated ? 2 : 0));
        frame[7] = (byte)FloorCount;
        frame[8] = (byte)BeaconCount;
        Bytes.Write(frame, 9, 4, SiteId);
        Bytes.Write(frame, 13, 4, SiteCrc);
    }
}
