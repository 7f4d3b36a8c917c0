using System.IO.Compression;
using System.Text.Json;
using Aed.Tracking.Motion;

namespace Aed.Benchmarks.Tracking.Trials;

/// <summary>
/// Step length on Vezočnik and Jurič's walks: calibrated on path 1 (15 m) and tested on path 2 (108 m), at three paces.
/// </summary>
internal sealed class StepLengthTrial(string folder)
{
    private readonly List<(List<Walk> Tuning, List<Walk> Testing)> _people = [.. Directory.GetDirectories(folder)
        .Order()
        .Select(person => (Read(Path.Combine(person, "test_path1")), Read(Path.Combine(person, "test_path2"))))];

    /// <summary>The signed error of each test walk, as a share of its length.</summary>
    public List<double> Run(Gait gait)
    {
        List<double> errors = [];
        foreach (var (tuning, testing) in _people)
        {
            var own = GaitCalibration.Fit(
                gait with { LegLengthM = tuning[0].LegLengthM },
                [.. tuning.Select(walk => new KnownWalk(walk.LengthM, candidate => Measure(walk, candidate)))]);
            errors.AddRange(testing.Select(walk => Measure(walk, own) / walk.LengthM - 1));
        }

        return errors;
    }

    private static double Measure(Walk walk, Gait gait)
    {
        var pedometer = new Pedometer(gait);
        return walk.VerticalMps2.Sum(verticalMps2 => pedometer.Add(1 / walk.RateHz, verticalMps2) ?? 0);
    }

    private static List<Walk> Read(string path) => [.. Directory.GetFiles(path).Order().Select(ReadWalk)];

    /// <summary>
    /// The files hold no gravity, and the phone lies nearly flat for reading, so its z axis stands for the vertical.
    /// </summary>
    private static Walk ReadWalk(string path)
    {
        using var stream = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var document = JsonDocument.Parse(stream);
        var root = document.RootElement;
        return new Walk(
            root.GetProperty("path_length").GetDouble(),
            root.GetProperty("leg_length").GetDouble(),
            root.GetProperty("sampling_frequency").GetDouble(),
            [.. root.GetProperty("linear_acceleration").GetProperty("z").EnumerateArray().Select(value => value.GetDouble())]);
    }

    private sealed record Walk(double LengthM, double LegLengthM, double RateHz, double[] VerticalMps2);
}
