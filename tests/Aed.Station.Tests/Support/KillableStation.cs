using System.Diagnostics;

namespace Aed.Station.Tests.Support;

/// <summary>
/// This assembly's entry point: a station in a process of its own, for a test to kill. It hears a reading every 10 ms and prints
/// its sequence. On a line of input it answers a call for help, and prints "acknowledged" as soon as the station says so.
/// </summary>
internal static class KillableStation
{
    public static Process Start(string dataFolder) => Process.Start(
        new ProcessStartInfo("dotnet", [typeof(KillableStation).Assembly.Location, dataFolder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        });

    private static async Task Main(string[] arguments)
    {
        var bench = await Bench.StartAsync(Profile.Fire, options => options with
        {
            DataFolder = arguments[0],
            Time = TimeProvider.System,
        });
        bench.Hear(Conditions.Distress, Bench.Second);
        await bench.Station.FlushAsync();
        var told = Task.Run(Console.In.ReadLine);
        while (!told.IsCompleted)
        {
            var reading = bench.Next();
            bench.Hear(reading);
            Console.WriteLine(reading.Sequence);
            await Task.Delay(10);
        }

        if (await told is not null)
        {
            await bench.Actions.AcknowledgeAsync(bench.Alerts[0].Id, "Command");
            Console.WriteLine("acknowledged");
            Console.In.ReadLine();
        }
    }
}
