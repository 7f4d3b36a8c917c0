using System.Collections.Concurrent;
using System.Diagnostics;
using Aed.Gateway;
using Aed.Link;

namespace Aed.Benchmarks.Sites;

/// <summary>
/// 1,000 wearers at 1 Hz through 20 relays, real Mosquitto and a console's source, with the broker killed for a while.
/// Relays and console share this process; there are no radios and no console log. Argument: seconds in each phase.
/// </summary>
internal static class GatewaysBenchmark
{
    private const int Gateways = 20;
    private const int WearersPerGateway = 50;
    private const int DefaultPhaseS = 20;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        var phase = TimeSpan.FromSeconds(arguments is [var seconds] ? int.Parse(seconds, provider: null) : DefaultPhaseS);
        var folder = Directory.CreateTempSubdirectory("aed-benchmark-");
        using var broker = new Mosquitto();
        using var stop = new CancellationTokenSource();
        var crowds = Enumerable.Range(0, Gateways).Select(number => new Crowd(number)).ToList();
        var relays = crowds.ConvertAll(crowd => new GatewayRelay(
            crowd,
            new GatewaySettings(broker.Settings, "site", crowd.Name, Path.Combine(folder.FullName, crowd.Name)),
            TimeProvider.System));
        var delaysMs = new ConcurrentQueue<double>();
        long received = 0;
        void Receive(WearerEvent heard)
        {
            Interlocked.Increment(ref received);
            delaysMs.Enqueue((DateTimeOffset.UtcNow - heard.HeardAt).TotalMilliseconds);
        }

        var console = new BrokerSource(new BrokerSourceSettings(broker.Settings, "site"), TimeProvider.System);
        var running = Task.WhenAll(
            [console.RunAsync(Receive, stop.Token), .. relays.Select(relay => relay.RunAsync(stop.Token))]);
        await Task.Delay(phase);

        delaysMs.Clear();
        var startCpu = Environment.CpuUsage.TotalTime;
        await Task.Delay(phase);
        double[] sorted = [.. delaysMs.Order()];
        output.WriteLine(
            $"{sorted.Length / phase.TotalSeconds:F0} readings/s from {Gateways * WearersPerGateway} wearers: delay median "
            + $"{sorted[sorted.Length / 2]:F1} ms, 99th percentile {sorted[sorted.Length * 99 / 100]:F1} ms; "
            + $"{(Environment.CpuUsage.TotalTime - startCpu) / phase:P0} of a core; {Environment.WorkingSet >> 20} MB");

        broker.Kill();
        await Task.Delay(phase);
        crowds.ForEach(crowd => crowd.IsPaused = true);
        broker.Start();
        var catchingUp = Stopwatch.StartNew();
        while (Interlocked.Read(ref received) < crowds.Sum(crowd => crowd.Sent) && catchingUp.Elapsed < Patience)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(50));
        }

        long sent = crowds.Sum(crowd => crowd.Sent);
        long spoolBytes = folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        output.WriteLine(
            $"After {phase.TotalSeconds} s without a broker: caught up in {catchingUp.Elapsed.TotalSeconds:F1} s; "
            + $"sent {sent}, received {received}; {spoolBytes / sent} spool bytes a reading");
        await stop.CancelAsync();
        await running;
        relays.ForEach(relay => relay.Dispose());
        folder.Delete(recursive: true);
    }

    /// <summary>One gateway's wearers, taking turns through each second.</summary>
    private sealed class Crowd(int number) : IWearerSource
    {
        private long _sent;

        public string Name => $"gateway-{number}";

        public bool IsPaused { get; set; }

        public long Sent => Interlocked.Read(ref _sent);

        public async Task RunAsync(Action<WearerEvent> onEvent, CancellationToken cancellation)
        {
            using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / WearersPerGateway));
            var clock = Stopwatch.StartNew();
            while (await timer.WaitForNextTickAsync(cancellation))
            {
                while (!IsPaused && _sent < clock.Elapsed.TotalSeconds * WearersPerGateway)
                {
                    onEvent(Next(Interlocked.Increment(ref _sent) - 1));
                }
            }
        }

        public Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command, CancellationToken cancellation) =>
            Task.FromResult(CommandOutcome.Unreachable);

        private Reading Next(long count) => new()
        {
            WearerId = $"{number:X6}{count % WearersPerGateway:X6}",
            Boot = 1,
            Sequence = count / WearersPerGateway,
            HeardAt = DateTimeOffset.UtcNow,
            MeasuredAt = DateTimeOffset.UtcNow,
            HeightM = 3.21,
            SigmaM = 0.35,
            Floor = 1,
        };
    }
}
