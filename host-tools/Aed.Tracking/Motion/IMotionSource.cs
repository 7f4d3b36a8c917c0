using Aed.Recordings;

namespace Aed.Tracking.Motion;

/// <summary>The first stage of the pipeline: samples in, steps out.</summary>
internal interface IMotionSource
{
    Step? Add(in Sample sample);
}
