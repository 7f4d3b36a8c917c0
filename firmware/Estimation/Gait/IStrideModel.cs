namespace Aed.Firmware.Estimation.Gait;

/// <summary>Judges one stride by its shape. Training swaps the shipped model for ones that have not seen a wearer.</summary>
internal interface IStrideModel
{
    /// <summary>From <see cref="StrideShape"/>'s features, the log odds of up and of down against level.</summary>
    void Evaluate(float[] features, float[] logOdds);
}
