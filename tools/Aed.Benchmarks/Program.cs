using System.Reflection;
using System.Text.Json;

// Every class named *Benchmark is one benchmark, with a static RunAsync(string[], TextWriter).
const string Suffix = "Benchmark";
var benchmarks = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.Name.EndsWith(Suffix, StringComparison.Ordinal))
    .ToDictionary(type => JsonNamingPolicy.KebabCaseLower.ConvertName(type.Name[..^Suffix.Length]));
if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out var benchmark))
{
    await Console.Error.WriteLineAsync(
        $"Usage: scripts/benchmark NAME [ARGUMENTS]\nNames: {string.Join(", ", benchmarks.Keys.Order())}");
    return 2;
}

await benchmark.GetMethod("RunAsync")!.CreateDelegate<Func<string[], TextWriter, Task>>()(args[1..], Console.Out);
return Environment.ExitCode;
