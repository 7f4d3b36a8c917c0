using Aed.Dispatch;

namespace Aed.Cli.Commands.Station;

/// <summary>Disposes of a station's outputs together.</summary>
internal sealed record OpenOutputs(IReadOnlyList<IOutput> All) : IAsyncDisposable
{
    public async ValueTask DisposeAsync() => await Task.WhenAll(All.Select(output => output.DisposeAsync().AsTask()));
}
