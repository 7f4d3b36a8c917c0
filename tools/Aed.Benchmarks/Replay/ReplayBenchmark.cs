using System.ComponentModel;
using System.Diagnostics;
using Aed.Recordings;
using Aed.Simulation;

namespace Aed.Benchmarks.Replay;

/// <summary>Times the aed command, start-up included, on simulated 74 Hz files. Arguments: the lengths, in hours.</summary>
internal static class ReplayBenchmark
{
    private const double RateHz = 74;

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        var folder = Directory.CreateTempSubdirectory("aed-benchmark-");
        try
        {
            string path = Path.Combine(folder.FullName, "walk.csv");
            foreach (double hours in arguments.DefaultIfEmpty("12").Select(text => double.Parse(text, null)))
            {
                RecordingCsv.Save(path, Laps().TakeWhile(sample => sample.TimeS < hours * 3600));
                foreach (string mount in new[] { "calf", "carried" })
                {
                    var (elapsed, processor, peakBytes) = await ReplayAsync(path, mount);
                    await output.WriteLineAsync(
                        $"{hours} h ({new FileInfo(path).Length >> 20} MiB), {mount}: {elapsed.TotalSeconds:F1} s, "
                        + $"{hours * 3600 / elapsed.TotalSeconds:F0} times real time "
                        + $"({hours * 3600 / processor.TotalSeconds:F0} in processor time), peak memory {peakBytes >> 20} MiB");
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static IEnumerable<Sample> Laps()
    {
        var lap = Simulator.Run(Scenarios.PaperFloors, seed: 1).Select(step => step.Sample).ToList();
        for (long index = 0; ; index++)
        {
            yield return lap[(int)(index % lap.Count)] with { TimeS = index / RateHz };
        }
    }

    private static async Task<(TimeSpan Elapsed, TimeSpan Processor, long PeakBytes)> ReplayAsync(string path, string mount)
    {
        string[] arguments =
            [Path.Combine(AppContext.BaseDirectory, "aed.dll"), "replay", path, "--mount", mount, "--format", "csv"];
        var clock = Stopwatch.StartNew();
        using var aed = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var messages = aed.StandardError.ReadToEndAsync();
        long peakBytes = 0;
        var processor = TimeSpan.Zero;
        byte[] rows = new byte[1 << 16];
        while (await aed.StandardOutput.BaseStream.ReadAsync(rows) > 0)
        {
            aed.Refresh();
            try
            {
                peakBytes = Math.Max(peakBytes, aed.PeakWorkingSet64);
                processor = aed.TotalProcessorTime;
            }
            catch (Exception gone) when (gone is InvalidOperationException or Win32Exception)
            {
                // It has just exited, and the last reading stands.
            }
        }

        await aed.WaitForExitAsync();
        return aed.ExitCode == 0
            ? (clock.Elapsed, processor, peakBytes)
            : throw new InvalidOperationException(await messages);
    }
}
