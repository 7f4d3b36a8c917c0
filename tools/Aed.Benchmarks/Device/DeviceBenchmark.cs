using System.Numerics;
using Aed.Emulation;
using Aed.Firmware;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Benchmarks;

/// <summary>How far back a wearable's history reaches, and what a virtual wearable costs.</summary>
internal static class DeviceBenchmark
{
    private const int CrowdSize = 200;
    private const int CrowdS = 60;

    private static readonly Route Climbing = new Route().Stand(5).Forever(route =>
        route.Repeat(3, up => up.Storey(3.2)).Walk(10, 180).Repeat(3, down => down.Storey(-3.2)).Walk(10, 180));

    private static readonly Route Running = new Route().Stand(5).Forever(route =>
        route.Run(30).Stairs(3, gait: StairGait.Running).Run(10).Stairs(-3, gait: StairGait.Running));

    public static async Task RunAsync(string[] _, TextWriter output)
    {
        output.WriteLine("Minutes of history for a simulated wearer who never stops, connected and out of range:");
        foreach (var method in Enum.GetValues<Method>())
        {
            output.Write($"  {method.Name(),-12}");
            foreach (var (name, route) in new[] { ("climbing", Climbing), ("running on stairs", Running) })
            {
                double heardMinutes = await MeasureReachMinutesAsync(route, method, isHeard: true);
                double unheardMinutes = await MeasureReachMinutesAsync(route, method, isHeard: false);
                output.Write($"  {name}: {heardMinutes,3:F0} and {unheardMinutes,3:F0}");
            }

            output.WriteLine();
        }

        using var air = NewAir();
        for (int number = 1; number <= CrowdSize; number++)
        {
            await ConnectAsync(air, AddWearer(air, Climbing, number), isHeard: true);
        }

        var before = Environment.CpuUsage.TotalTime;
        air.Advance(TimeSpan.FromSeconds(CrowdS));
        double cpuS = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        output.WriteLine(
            $"{CrowdSize} virtual wearables in real time take {cpuS / CrowdS:P0} of one core, simulated legs included.");
    }

    private static SimulatedAir NewAir() => new() { Propagation = new Propagation { PathLossExponent = 0 } };

    private static VirtualWearable AddWearer(SimulatedAir air, Route route, int number) =>
        air.Add(new VirtualWearable(number, new Simulator(route, new SimulationSettings(number))));

    private static async Task<Aed.Link.IGattConnection> ConnectAsync(SimulatedAir air, VirtualWearable wearable, bool isHeard)
    {
        var link = await air.RadioAt(Vector3.Zero).ConnectAsync(wearable.Address, default);
        if (isHeard)
        {
            await link.SubscribeAsync(Gatt.Readings, _ => { }, default);
        }

        return link;
    }

    // The history is shortest just after it has dropped its oldest block.
    private static async Task<double> MeasureReachMinutesAsync(Route route, Method method, bool isHeard)
    {
        using var air = NewAir();
        var wearable = AddWearer(air, route, 1);
        wearable.Firmware.Parts.Locator.Estimator.SetMethod(method);
        var link = await ConnectAsync(air, wearable, isHeard);
        ProgressFrame progress;
        do
        {
            air.Advance(TimeSpan.FromSeconds(10));
            progress = ProgressFrame.Decode(await link.ReadAsync(Gatt.Progress, default))!;
        }
        while (progress.OldestSequence == 0);

        return air.Elapsed.TotalMinutes * (progress.NextSequence - progress.OldestSequence) / progress.NextSequence;
    }
}
