namespace Aed.Firmware.Estimation.Gait;

/// <summary>Level, up or down, from a stride's shape and the strides before it: stairs come in flights.</summary>
internal sealed class StrideClassifier
{
    private const float EnterStairsChance = 0.025f;
    private const float LeaveStairsChance = 0.2f;
    private const float ReverseChance = 0.01f;

    /// <summary>The network was trained on twice as many level strides as on each kind of stair.</summary>
    private const float TrainingOdds = 0.5f;

    public float UpChance, DownChance;

    public Activity Activity = Activity.Level;

    private readonly float[] logOdds = new float[2];

    public void Classify(float[] features)
    {
        StrideNetwork.Evaluate(features, logOdds);
        const float StayChance = 1 - LeaveStairsChance - ReverseChance;
        float entering = EnterStairsChance * (1 - UpChance - DownChance);
        float up = entering + StayChance * UpChance + ReverseChance * DownChance;
        float down = entering + StayChance * DownChance + ReverseChance * UpChance;
        float level = (1 - up - down) * TrainingOdds;
        up *= Numeric.Exp(logOdds[0]);
        down *= Numeric.Exp(logOdds[1]);
        UpChance = up / (level + up + down);
        DownChance = down / (level + up + down);
        Activity = UpChance > 0.5f ? Activity.StairsUp : DownChance > 0.5f ? Activity.StairsDown : Activity.Level;
    }

    /// <summary>For a stride whose shape cannot be trusted.</summary>
    public void AssumeLevel()
    {
        UpChance = DownChance = 0;
        Activity = Activity.Level;
    }
}
