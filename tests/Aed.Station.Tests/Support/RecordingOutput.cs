using System.Collections.Concurrent;
using Aed.Dispatch;

namespace Aed.Station.Tests.Support;

internal sealed class RecordingOutput : IOutput
{
    public ConcurrentQueue<WearerReport> Reports { get; } = new();

    public ConcurrentQueue<AlertReport> Alerts { get; } = new();

    public ConcurrentQueue<string> Forgotten { get; } = new();

    public IOutbox Outbox { get; private set; }

    public void Resume(IOutbox outbox) => Outbox = outbox;

    public void Publish(WearerReport report) => Reports.Enqueue(report);

    public void Publish(AlertReport alert) => Alerts.Enqueue(alert);

    public void Forget(string wearerId) => Forgotten.Enqueue(wearerId);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
