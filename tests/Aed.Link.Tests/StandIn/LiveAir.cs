using System.Diagnostics;
using System.Numerics;
using Aed.Emulation;
using Aed.Recordings;

namespace Aed.Link.Tests.StandIn;

/// <summary>Wearables lying still, for hosts that run in real time. Their time passes, quickly, while the test waits.</summary>
internal sealed class LiveAir : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    public SimulatedAir Air { get; } = new();

    public VirtualWearable Add(float eastM = 1)
    {
        var wearable =
            Air.Add(new VirtualWearable(Air.Wearables.Count + 1, LyingStill()) { Position = new Vector3(eastM, 0, 0) });
        Air.Advance(TimeSpan.FromSeconds(2));
        return wearable;
    }

    public async Task Until(Func<bool> isSo)
    {
        for (var waited = Stopwatch.StartNew(); !isSo(); await Task.Delay(20))
        {
            Assert.True(waited.Elapsed < Patience, "What the test waited for did not happen.");
            Air.Advance(TimeSpan.FromSeconds(0.2));
        }
    }

    public async Task<T> Until<T>(Task<T> work)
    {
        await Until(() => work.IsCompleted);
        return await work;
    }

    public void Dispose() => Air.Dispose();

    private static IEnumerable<Sample> LyingStill() =>
        [new Sample(0, new Vector3(0, 0, 9.80665f), Vector3.Zero, new Vector3(20, -5, -40), 100_000)];
}
