namespace Aed.Firmware.Estimation.Gait;

/// <summary>Level, up or down, from a stride's shape and the strides before it: stairs come in flights.</summary>
internal sealed class StrideClassifier
{
    private const float EnterStairsChance = 0.035f;
    private const float LeaveStairsChance = 0.3f;
    private const float ReverseChance = 0.01f;

    /// <summary>The network was trained on twice as many level strides as on each kind of stair.</summary>
    private const float TrainingOdds = 0.5f;

    /// <summary>The network is never quite sure, so this much of its belief already means a whole stride.</summary>
    private const float WholeShare = 0.75f;

    /// <summary>Strides in a row that look this much like stairs are counted late, if a flight follows.</summary>
    private const float LeastLateShare = 0.3f;

    public float UpChance, DownChance;

    /// <summary>
    /// How much of a stair stride this one was, from -1 (down) to 1. Those at the ends of a flight are part level.
    /// </summary>
    public float Share;

    /// <summary>The share of the strides before, when only this one shows that they began a flight.</summary>
    public float EarlierShare;

    public float ShareVariance;

    /// <summary>The stride is the first on a flight, or the first off it.</summary>
    public bool IsAtEnd;

    public Activity Activity = Activity.Level;

    private readonly IStrideModel _model;
    private readonly float[] _logOdds = new float[2];
    private float _uncountedShare;

    public StrideClassifier(IStrideModel model) => _model = model;

    public void Classify(float[] features)
    {
        _model.Evaluate(features, _logOdds);
        const float StayChance = 1 - LeaveStairsChance - ReverseChance;
        float entering = EnterStairsChance * (1 - UpChance - DownChance);
        float up = entering + StayChance * UpChance + ReverseChance * DownChance;
        float down = entering + StayChance * DownChance + ReverseChance * UpChance;
        float level = (1 - up - down) * TrainingOdds;
        float upOdds = Numeric.Exp(_logOdds[0]), downOdds = Numeric.Exp(_logOdds[1]);
        up *= upOdds;
        down *= downOdds;
        UpChance = up / (level + up + down);
        DownChance = down / (level + up + down);
        Activity before = Activity;
        Activity = UpChance > 0.5f ? Activity.StairsUp : DownChance > 0.5f ? Activity.StairsDown : Activity.Level;

        float share = Numeric.Clamp((upOdds - downOdds) / (1 + upOdds + downOdds) / WholeShare, -1, 1);
        float size = Numeric.Abs(share);
        bool counts = Activity != Activity.Level || before != Activity.Level;
        IsAtEnd = Activity != before;
        EarlierShare = counts && _uncountedShare * share > 0 ? _uncountedShare : 0;
        Share = counts ? share : 0;
        ShareVariance = counts ? size * (1 - size) : UpChance + DownChance;
        bool extendsRun = _uncountedShare * share > 0 && size > LeastLateShare;
        _uncountedShare = counts ? 0 : share + (extendsRun ? _uncountedShare : 0);
    }

    /// <summary>For a stride whose shape cannot be trusted.</summary>
    public void AssumeLevel()
    {
        UpChance = DownChance = Share = EarlierShare = ShareVariance = _uncountedShare = 0;
        IsAtEnd = Activity != Activity.Level;
        Activity = Activity.Level;
    }
}
