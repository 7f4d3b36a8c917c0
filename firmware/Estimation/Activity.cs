namespace Aed.Firmware.Estimation;

/// <summary>What the wearer is doing. The values go on the air.</summary>
internal enum Activity : byte
{
    Still = 0,
    Level = 1,
    StairsUp = 2,
    StairsDown = 3,
    ElevatorUp = 4,
    ElevatorDown = 5,
    EscalatorUp = 6,
    EscalatorDown = 7,
}
