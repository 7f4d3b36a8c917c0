using Aed.Firmware.Protocol;
using Aed.Link.Streams;

namespace Aed.Link.Wearables;

/// <summary>What all the links of one running host share.</summary>
internal sealed record HostContext(HostClock Clock, RadioSourceOptions Options, SiteTable? Site, Action<WearerEvent> Publish)
{
    public void Report(string problem) => Options.OnProblem?.Invoke(problem);
}
