namespace Aed.Sites;

/// <summary>Floors whose heights nobody has measured, marked as the guesses that they are.</summary>
internal static class AssumedFloors
{
    public const double UsualStoreyM = 3.5;

    private const double RelativeSigma = 0.2;
    private const int Decimals = 2;

    /// <summary>Equal storeys, counted from the level nearest 0. A level that is not listed takes no height.</summary>
    /// <param name="isGuess">False where the user gave the storey height.</param>
    public static List<Floor> Stack(IEnumerable<int> levels, double storeyM, bool isGuess)
    {
        List<int> ordered = [.. levels.Distinct().Order()];
        int ground = ordered.IndexOf(ordered.AsEnumerable().Reverse().MinBy(Math.Abs));
        return [.. ordered.Select((level, index) => new Floor
        {
            Level = level,
            HeightM = Math.Round((index - ground) * storeyM, Decimals),
            HeightSigmaM = isGuess && index != ground
                ? Math.Round(Math.Abs(index - ground) * storeyM * RelativeSigma, Decimals)
                : null,
        })];
    }

    public static IEnumerable<int> Between(int lowest, int highest) =>
        Enumerable.Range(lowest, Math.Max(0, highest - lowest + 1));

    public static string Note(double storeyM) =>
        $"Storeys are assumed to be {storeyM:0.##} m. Measure them with 'aed site learn' before relying on floor numbers.";
}
