namespace Aed.Benchmarks.Tracking;

internal static class RecordingsFolder
{
    /// <param name="arguments">Optionally, the folder of recordings first.</param>
    public static string PathOf(string[] arguments, string name) =>
        Path.Combine(arguments.FirstOrDefault() ?? "../shared/recordings", name);
}
