using Aed.Firmware.Estimation;
using Aed.Recordings;

namespace Aed.Replay;

/// <summary>A causal height method: it takes samples in time order and keeps one estimate up to date.</summary>
internal interface IHeightTracker
{
    Estimate Estimate { get; }

    void Add(in Sample sample);
}
