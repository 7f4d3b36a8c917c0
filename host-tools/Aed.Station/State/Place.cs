using Aed.Dispatch;
using Aed.Sites;

namespace Aed.Station.State;

/// <summary>Where the tracker put a wearer.</summary>
/// <param name="StepsWalked">The wearer's count when the tracker's last stride came.</param>
internal sealed record Place(Site Site, int Level, PlanPosition Position, double StepsWalked, string? Room = null)
{
    /// <summary>A reading counts a stride's steps just after the stride itself has arrived.</summary>
    private const int StepsOfLastStrides = 4;
    private const int MostUnseenSteps = 40;

    /// <summary>Widens the 95% circle by a long step.</summary>
    private const double SigmaPerStepM = 0.3;

    /// <summary>
    /// Strides made out of reach never arrive, and a wearer who then lies still sends no later one to show the gap.
    /// So steps that the tracker has not seen widen the position, and many leave it unknown.
    /// </summary>
    public PlanPosition? PositionAfter(double stepsWalked) => (stepsWalked - StepsWalked - StepsOfLastStrides) switch
    {
        <= 0 => Position,
        > MostUnseenSteps => null,
        var unseen => Position with { SigmaM = Math.Round(Position.SigmaM + (unseen * SigmaPerStepM), 2) },
    };
}
