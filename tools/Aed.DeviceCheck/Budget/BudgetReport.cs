using System.Numerics;
using Aed.Firmware.Estimation;
using Aed.Recordings;
using Aed.Simulation;

namespace Aed.DeviceCheck.Budget;

/// <summary>Measures each way of using the wearable against the interpreter's budget.</summary>
internal static class BudgetReport
{
    private const int MaxInstructions = 1500;
    private const int MaxCalls = 15;
    private const int PeakFactor = 2;
    private const int MaxHeapBytes = 32 * 1024;
    private const int MethodsShown = 12;

    private static readonly Workload[] Workloads =
    [
        new("connected"),
        new("out of range", IsOutOfRange: true),
        new("raw stream on", IsRawStreamOn: true),
        new("barometer", Method.Barometer),
        new("cf", Method.ComplementaryFilter),
        new("cf-var-tc", Method.VariableCompensation),
        new("cf-cons-tc", Method.ConstantCompensation),
    ];

    /// <returns>Whether every workload is within the budget.</returns>
    public static bool Write(string? recordingPath, IReadOnlyList<string> methodNames, TextWriter output)
    {
        var samples = LoadSamples(recordingPath, output);
        var results = Workloads.Select(workload => (workload.Name, Cost: BudgetRun.Measure(workload, samples))).ToList();
        WriteProfile(results[0].Cost, methodNames, output);
        output.WriteLine(
            $"{"Workload",-16}{"IL",8}{"calls",8}{"peak IL",10}{"peak calls",12}{"allocations",13}{"heap bytes",12}");
        output.WriteLine(
            $"{"(budget)",-16}{MaxInstructions,8}{MaxCalls,8}"
            + $"{PeakFactor * MaxInstructions,10}{PeakFactor * MaxCalls,12}{0,13}{MaxHeapBytes,12}");
        foreach (var (name, cost) in results)
        {
            output.WriteLine(
                $"{name,-16}{cost.Instructions,8:F0}{cost.Calls,8:F1}{cost.PeakInstructions,10:F0}"
                + $"{cost.PeakCalls,12:F1}{cost.Allocations,13}{cost.HeapBytes,12}"
                + (IsWithinBudget(cost) ? "" : "  OVER"));
        }

        foreach (var (name, cost) in results)
        {
            foreach (var (method, spent) in methodNames.Zip(cost.ByMethod).Where(each => each.Second.Allocations > 0))
            {
                output.WriteLine($"{name}: {method} allocated {spent.Allocations} times");
            }
        }

        bool isWithin = results.All(result => IsWithinBudget(result.Cost));
        var usual = results[0].Cost;
        output.WriteLine(
            $"\n{(isWithin ? "Within" : "OVER")} budget. Per sample: {usual.Instructions:F0} IL instructions, "
            + $"{usual.Calls:F1} calls, "
            + $"{(double)usual.Allocations / usual.Samples:G2} allocations.");
        return isWithin;
    }

    private static bool IsWithinBudget(Measurement cost) => cost is
    {
        Instructions: > 0 and <= MaxInstructions,
        Calls: <= MaxCalls,
        PeakInstructions: <= PeakFactor * MaxInstructions,
        PeakCalls: <= PeakFactor * MaxCalls,
        Allocations: 0,
        HeapBytes: <= MaxHeapBytes,
    };

    private static List<Sample> LoadSamples(string? recordingPath, TextWriter output)
    {
        if (recordingPath is null)
        {
            output.WriteLine("No recording was given or found, so this walk is simulated.\n");
            return [.. Simulator.Run(Scenarios.PaperFloors, seed: 1).Select(step => step.Sample)];
        }

        // Without a field the magnetometer's driver would idle, and the cost would read too low.
        const float EarthFieldUt = 48;
        output.WriteLine($"Recording: {Path.GetFileName(recordingPath)}, with a made-up magnetic field where it has none.\n");
        return [.. Recording.Open(recordingPath).ReadSamples().Select(sample => sample with
        {
            MagneticFieldUt = sample.MagneticFieldUt
                ?? (EarthFieldUt * Vector3.Normalize((sample.AccelerationMps2 ?? default) + (10 * Vector3.One))),
        })];
    }

    private static void WriteProfile(Measurement cost, IReadOnlyList<string> methodNames, TextWriter output)
    {
        output.WriteLine($"{"Costliest methods, per sample",-48}{"IL",8}{"calls",8}");
        foreach (var (name, spent) in methodNames.Zip(cost.ByMethod).OrderByDescending(each => each.Second.Instructions)
            .Take(MethodsShown))
        {
            output.WriteLine(
                $"{name,-48}{(double)spent.Instructions / cost.Samples,8:F1}{(double)spent.Calls / cost.Samples,8:F2}");
        }

        output.WriteLine();
    }
}
