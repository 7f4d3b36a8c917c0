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

    /// <summary>
    /// Encodes a sample with neither pressure nor field, which may then be attached. This runs 74 times a second, so it takes
    /// the counts as they are and has no calls or loops.
    /// </summary>
    public static void Encode(byte[] frame, int index, bool isInStance, int ax, int ay, int az, int gx, int gy, int gz)
    {
        frame[0] = (byte)index;
        frame[1] = (byte)(((index & IndexMask) | (isInStance ? StanceBit : 0)) >> 8);
        frame[2] = (byte)ax;
        frame[3] = (byte)(ax >> 8);
        frame[4] = (byte)ay;
        frame[5] = (byte)(ay >> 8);
        frame[6] = (byte)az;
        frame[7] = (byte)(az >> 8);
        frame[8] = (byte)gx;
        frame[9] = (byte)(gx >> 8);
        frame[10] = (byte)gy;
        frame[11] = (byte)(gy >> 8);
        frame[12] = (byte)gz;
        frame[13] = (byte)(gz >> 8);
    }

    public static void AttachPressure(byte[] frame, int pressure)
    {
        frame[1] |= PressureBit >> 8;
        frame[ExtraOffset] = (byte)pressure;
        frame[ExtraOffset + 1] = (byte)(pressure >> 8);
        frame[ExtraOffset + 2] = (byte)(pressure >> 16);
    }

    public static void AttachField(byte[] frame, short[] field)
    {
        frame[1] |= FieldBit >> 8;
        for (int axis = 0, offset = ExtraOffset; axis < 3; axis++)
        {
            frame[offset++] = (byte)field[axis];
            frame[offset++] = (byte)(field[axis] >> 8);
        }
    }

    private static void ReadCounts(byte[] frame, int offset, short[] counts)
    {
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = (short)Bytes.ReadSigned(frame, offset + (2 * i), 2);
        }
    }
}
