namespace Aed.Firmware.Estimation.Gait;

/// <summary>The last few seconds of frames, in the world frame. Frame n is at index n &amp; Mask.</summary>
internal sealed class FrameHistory
{
    public const int Capacity = 64;
    public const int Mask = Capacity - 1;

    public readonly float[] DurationS = new float[Capacity];
    public readonly float[] VelocityXMps = new float[Capacity];
    public readonly float[] VelocityYMps = new float[Capacity];
    public readonly float[] VelocityZMps = new float[Capacity];
    public readonly float[] RateXRadps = new float[Capacity];
    public readonly float[] RateYRadps = new float[Capacity];
    public readonly float[] Jolt = new float[Capacity];

    /// <summary>The index of the latest frame.</summary>
    public int Newest;
}
