using Aed.Benchmarks.Tracking.Trials;
using Aed.Recordings;
using Aed.Tracking;
using Aed.Tracking.Fusion;
using Aed.Tracking.Space;

namespace Aed.Benchmarks.Tracking;

/// <summary>The multi-scheme controller on real logs: GPS, another phone's survey, and changes between them.</summary>
internal static class TrackSchemesBenchmark
{
    public static Task RunAsync(string[] arguments, TextWriter output)
    {
        var trial = new IpinTrial(RecordingsFolder.PathOf(arguments, "unscored/ipin-logs"));
        List<Entry>[] phoneA = [trial.Walk(route: 1, phone: 1), trial.Walk(route: 2, phone: 1)];
        List<Entry>[] phoneB = [trial.Walk(route: 1, phone: 3), trial.Walk(route: 2, phone: 3)];
        var (firstDescent, secondDescent) = trial.Descents();
        List<Entry>[] surveyA = [.. phoneA, firstDescent];
        List<Entry>[] surveyB = [.. phoneB, firstDescent];

        output.WriteLine("| Walks | Waypoints | Particles (m) | Adaptive (m) | Right floor | Outdoors | Wrong floor |");
        Report(output, "No survey: GPS and steps", [.. phoneA.Concat(phoneB).Select(walk => (walk, Array.Empty<List<Entry>>()))]);
        Report(
            output,
            "Surveyed with the other phone",
            [.. phoneA.Select(walk => (walk, surveyB)), .. phoneB.Select(walk => (walk, surveyA))]);
        Report(output, "To the edge of a survey and back", [(phoneA[1], [phoneB[0]]), (phoneB[1], [phoneA[0]])]);
        Report(output, "Two floors down and back", [(secondDescent, surveyA)]);
        return Task.CompletedTask;
    }

    private static void Report(TextWriter output, string name, (List<Entry> Walk, List<Entry>[] Surveyed)[] cases)
    {
        List<(double ErrorM, int? Level, int TrueLevel)> Run(FusionMethod method) => [.. cases
            .SelectMany(one => IpinTrial.Track(one.Walk, one.Surveyed, new TrackerOptions { Fusion = method }))
            .Select(pair => (pair.Found.At.DistanceM(pair.Mark.At), pair.Found.Level, pair.Mark.Level))];

        var marks = Run(FusionMethod.Particles);
        int right = marks.Count(mark => mark.Level == mark.TrueLevel);
        int outdoors = marks.Count(mark => mark.Level is null);
        output.WriteLine(
            $"| {name} | {marks.Count} | {marks.Average(mark => mark.ErrorM):F1} "
            + $"| {Run(FusionMethod.Adaptive).Average(mark => mark.ErrorM):F1} "
            + $"| {right} | {outdoors} | {marks.Count - right - outdoors} |");
    }
}
