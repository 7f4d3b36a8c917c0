namespace Aed.Firmware.Protocol;

/// <summary>
/// One 74 Hz sample, exactly as the estimator took it in: each value is its count times the scale below, in single
/// precision. A sample carries a new pressure, a new magnetic field, or neither.
/// </summary>
internal sealed class RawFrame
{
    public const int Size = 20;

    /// <summary>The index is the uptime in seconds times 74; unwrap it near that of a recent reading.</summary>
    public const int IndexBits = 13;

    public const float Mps2PerCount = 9.80665f / 2048;
    public const float RadpsPerCount = 2000 * 0.017453292f / 32768;
    public const float UtPerCount = 0.15f;
    public const float PaPerCount = 1f / 64;

    /// <summary>In the first motion count, this says that the IMU gave no sample.</summary>
    public const short NoMotion = short.MinValue;

    private const int IndexMask = (1 << IndexBits) - 1;
    private const int StanceBit = 1 << 13;
    private const int PressureBit = 1 << 14;
    private const int FieldBit = 1 << 15;
    private const int MotionOffset = 2;
    private const int ExtraOffset = 14;

    /// <summary>Acceleration x, y, z, then angular rate x, y, z.</summary>
    public readonly short[] Motion = new short[6];

    /// <summary>In the axes of the accelerometer.</summary>
    public readonly short[] Field = new short[3];

    public int Index;
    public bool IsInStance;
    public bool HasPressure;
    public bool HasField;
    public int Pressure;

    public bool HasMotion => Motion[0] != NoMotion;

    /// <summary>Null when the frame is too short, or claims both a pressure and a field.</summary>
    public static RawFrame? Decode(byte[] frame)
    {
        if (frame.Length < Size)
        {
            return null;
        }

        int header = Bytes.Read(frame, 0, 2);
        var raw = new RawFrame
        {
            Index = header & IndexMask,
            IsInStance = (header & StanceBit) != 0,
            HasPressure = (header & PressureBit) != 0,
            HasField = (header & FieldBit) != 0,
        };
        ReadCounts(frame, MotionOffset, raw.Motion);
        if (raw.HasField)
        {
            ReadCounts(frame, ExtraOffset, raw.Field);
        }

        raw.Pressure = raw.HasPressure ? Bytes.Read(frame, ExtraOffset, 3) : 0;
        return raw.HasPressure && raw.HasField ? null : raw;
    }

    // Written out without calls or loops, because it runs for every sample.
    public void Encode(byte[] frame)
    {
        int header = (Index & IndexMask) | (IsInStance ? StanceBit : 0);
        int first = 0;
        int second = 0;
        int third = 0;
        if (HasPressure)
        {
            header |= PressureBit;
            first = Pressure;
            second = Pressure >> 16;
        }
        else if (HasField)
        {
            header |= FieldBit;
            first = Field[0];
            second = Field[1];
            third = Field[2];
        }

        short[] motion = Motion;
        frame[0] = (byte)header;
        frame[1] = (byte)(header >> 8);
        frame[2] = (byte)motion[0];
        frame[3] = (byte)(motion[0] >> 8);
        frame[4] = (byte)motion[1];
        frame[5] = (byte)(motion[1] >> 8);
        frame[6] = (byte)motion[2];
        frame[7] = (byte)(motion[2] >> 8);
        frame[8] = (byte)motion[3];
        frame[9] = (byte)(motion[3] >> 8);
        frame[10] = (byte)motion[4];
        frame[11] = (byte)(motion[4] >> 8);
        frame[12] = (byte)motion[5];
        frame[13] = (byte)(motion[5] >> 8);
        frame[14] = (byte)first;
        frame[15] = (byte)(first >> 8);
        frame[16] = (byte)second;
        frame[17] = (byte)(second >> 8);
        frame[18] = (byte)third;
        frame[19] = (byte)(third >> 8);
    }

    private static void ReadCounts(byte[] frame, int offset, short[] counts)
    {
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = (short)Bytes.ReadSigned(frame, offset + (2 * i), 2);
        }
    }
}
