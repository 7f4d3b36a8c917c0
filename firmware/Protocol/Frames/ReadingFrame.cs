using Aed.Firmware.Estimation;

namespace Aed.Firmware.Protocol;

/// <summary>
/// One estimate: five a second while a host listens, otherwise one. Sequence, uptime and steps travel as their low bits;
/// <see cref="Bytes.Unwrap"/> restores them from the <see cref="ProgressFrame"/>.
/// </summary>
internal sealed class ReadingFrame
{
    public const int Size = 20;
    public const int SequenceBits = 24;
    public const int UptimeBits = 24;
    public const int StepsBits = 16;
    public const int MaxHeightCm = (1 << 23) - 1;
    public const int MaxMotionlessS = ushort.MaxValue;

    /// <summary>The <see cref="Floor"/> of a wearer who is not anchored.</summary>
    public const int NoFloor = sbyte.MinValue;

    private const int ActivityMask = 0x07;
    private const int CertainBit = 0x10;
    private const int BackfillBit = 0x80;

    // Sigma is one byte: centimetres up to 1 m, decimetres up to 10 m, then metres.
    private const int OneMetreCode = 100;
    private const int TenMetresCode = 190;

    public int Boot;
    public int Sequence;

    /// <summary>Tenths of a second since the boot.</summary>
    public int UptimeDs;

    public int HeightCm;
    public int SigmaCode;
    public int Floor = NoFloor;
    public bool IsFloorCertain;
    public Activity Activity;
    public bool IsBackfill;
    public int Steps;
    public int MotionlessS;

    /// <summary>See <see cref="ConditionBits"/>.</summary>
    public int Conditions;

    public bool HasFloor => Floor != NoFloor;

    public double HeightM => HeightCm / 100.0;

    public double SigmaM
    {
        get
        {
            if (SigmaCode <= OneMetreCode)
            {
                return SigmaCode / 100.0;
            }

            return SigmaCode <= TenMetresCode ? (10 + SigmaCode - OneMetreCode) / 10.0 : 10 + SigmaCode - TenMetresCode;
        }
    }

    /// <summary>Rounds up, so that a reading never claims more certainty than the estimator had.</summary>
    public static int ToSigmaCode(float sigmaM)
    {
        const float RoundUp = 0.499f;
        if (sigmaM <= 1)
        {
            return Bytes.Round((sigmaM * 100) + RoundUp, 0, OneMetreCode);
        }

        return sigmaM <= 10
            ? Bytes.Round(OneMetreCode + ((sigmaM - 1) * 10) + RoundUp, OneMetreCode, TenMetresCode)
            : Bytes.Round(TenMetresCode + (sigmaM - 10) + RoundUp, TenMetresCode, byte.MaxValue);
    }

    /// <summary>Null when the frame is too short.</summary>
    public static ReadingFrame? Decode(byte[] frame)
    {
        if (frame.Length < Size)
        {
            return null;
        }

        return new ReadingFrame
        {
            Boot = Bytes.Read(frame, 0, 2),
            Sequence = Bytes.Read(frame, 2, 3),
            UptimeDs = Bytes.Read(frame, 5, 3),
            HeightCm = Bytes.ReadSigned(frame, 8, 3),
            SigmaCode = frame[11],
            Floor = Bytes.ReadSigned(frame, 12, 1),
            Activity = (Activity)(frame[13] & ActivityMask),
            IsFloorCertain = (frame[13] & CertainBit) != 0,
            IsBackfill = (frame[13] & BackfillBit) != 0,
            Steps = Bytes.Read(frame, 14, 2),
            MotionlessS = Bytes.Read(frame, 16, 2),
            Conditions = Bytes.Read(frame, 18, 2),
        };
    }

    // Written out byte by byte: back-fill sends many of these, and each call is dear on the interpreter.
    public void Encode(byte[] frame)
    {
        frame[0] = (byte)Boot;
        frame[1] = (byte)(Boot >> 8);
        frame[2] = (byte)Sequence;
        frame[3] = (byte)(Sequence >> 8);
        frame[4] = (byte)(Sequence >> 16);
        frame[5] = (byte)UptimeDs;
        frame[6] = (byte)(UptimeDs >> 8);
        frame[7] = (byte)(UptimeDs >> 16);
        frame[8] = (byte)HeightCm;
        frame[9] = (byte)(HeightCm >> 8);
        frame[10] = (byte)(HeightCm >> 16);
        frame[11] = (byte)SigmaCode;
        frame[12] = (byte)Floor;
        frame[13] = (byte)((int)Activity | (IsFloorCertain ? CertainBit : 0) | (IsBackfill ? BackfillBit : 0));
        frame[14] = (byte)Steps;
        frame[15] = (byte)(Steps >> 8);
        frame[16] = (byte)MotionlessS;
        frame[17] = (byte)(MotionlessS >> 8);
        frame[18] = (byte)Conditions;
        frame[19] = (byte)(Conditions >> 8);
    }
}
