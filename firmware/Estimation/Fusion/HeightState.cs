namespace Aed.Firmware.Estimation.Fusion;

/// <summary>What each place in the height filter's state holds.</summary>
internal static class HeightState
{
    public const int Height = 0;

    /// <summary>Pressure height minus true height: weather, fans and the sensor's own offset.</summary>
    public const int Offset = 1;

    public const int OffsetRate = 2;

    /// <summary>The share by which pressure overstates a climb, mostly from the air's temperature.</summary>
    public const int AirScale = 3;

    /// <summary>The share by which the accelerometer overstates an elevator ride.</summary>
    public const int AccelerometerScale = 4;

    /// <summary>The size of a stair stride on this staircase, in this gait.</summary>
    public const int StairRise = 5;

    /// <summary>What integration adds to the rise of a stride, going up and going down.</summary>
    public const int UpBias = 6, DownBias = 7;

    /// <summary>The building's own pressure, which wanders but comes back.</summary>
    public const int Draught = 8;

    /// <summary>The sum of the jumps in pressure. It is kept apart from the offset because fans stop and doors close.</summary>
    public const int Fan = 9;

    /// <summary>
    /// The height change being worked out. It is last, so that measurements that do not need it can leave it out.
    /// </summary>
    public const int Rise = 10;

    public const int Count = 11;
}
