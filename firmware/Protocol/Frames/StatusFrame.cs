namespace Aed.Firmware.Protocol;

/// <summary>The wearable's health, notified every two seconds. Counts are since the boot and stop at 65,535.</summary>
internal sealed class StatusFrame
{
    public const int Size = 18;
    public const int UnknownBattery = byte.MaxValue;

    public int Boot;
    public int BatteryPercent = UnknownBattery;
    public int BatteryMv;
    public bool IsCharging;

    /// <summary>The share of the time that the loop was busy.</summary>
    public int LoadPercent;

    public int FifoOverruns;
    public int BusErrors;
    public int SensorRestarts;

    /// <summary>The running check, or the last one since the boot.</summary>
    public SensorCheck Check;

    public bool IsCheckRunning;

    /// <summary>What that check found. None means that it passed.</summary>
    public CheckFaults CheckFaults;

    /// <summary>Null when the frame is too short.</summary>
    public static StatusFrame? Decode(byte[] frame)
    {
        if (frame.Length < Size)
        {
            return null;
        }

        return new StatusFrame
        {
            Boot = Bytes.Read(frame, 0, 2),
            BatteryPercent = frame[2],
            BatteryMv = Bytes.Read(frame, 3, 2),
            LoadPercent = frame[5],
            FifoOverruns = Bytes.Read(frame, 6, 2),
            BusErrors = Bytes.Read(frame, 8, 2),
            SensorRestarts = Bytes.Read(frame, 10, 2),
            IsCharging = (frame[12] & 1) != 0,
            IsCheckRunning = (frame[12] & 2) != 0,
            Check = (SensorCheck)frame[13],
            CheckFaults = (CheckFaults)Bytes.Read(frame, 14, 4),
        };
    }

    public void Encode(byte[] frame)
    {
        Bytes.Write(frame, 0, 2, Boot);
        frame[2] = (byte)BatteryPercent;
        Bytes.Write(frame, 3, 2, BatteryMv);
        frame[5] = (byte)LoadPercent;
        WriteCount(frame, 6, FifoOverruns);
        WriteCount(frame, 8, BusErrors);
        WriteCount(frame, 10, SensorRestarts);
        frame[12] = (byte)((IsCharging ? 1 : 0) | (IsCheckRunning ? 2 : 0));
        frame[13] = (byte)Check;
        Bytes.Write(frame, 14, 4, (int)CheckFaults);
    }

    private static void WriteCount(byte[] frame, int offset, int count) =>
        Bytes.Write(frame, offset, 2, count < ushort.MaxValue ? count : ushort.MaxValue);
}
