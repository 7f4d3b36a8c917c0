using System.Globalization;
using System.IO.Compression;
using System.Numerics;
using Aed.Tracking.Motion;

namespace Aed.Benchmarks.Tracking.Trials;

/// <summary>The orientation filter against optical truth, on a BROAD trial (Laidig et al.).</summary>
internal static class OrientationTrial
{
    /// <summary>The root-mean-square total angle error over the scored rows, as BROAD defines it.</summary>
    public static double RmseDeg(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        string[] columns = reader.ReadLine()!.Split(',');
        var filter = new OrientationFilter();
        List<double> squaresRad2 = [];
        float? previousS = null;
        while (reader.ReadLine()?.Split(',') is { } cells)
        {
            float Value(string column) => float.Parse(cells[Array.IndexOf(columns, column)], CultureInfo.InvariantCulture);
            Vector3 Axes(string x, string y, string z) => new(Value(x), Value(y), Value(z));

            if (Value("time_s") - previousS is { } dtS)
            {
                var fieldUt = Axes("mx_ut", "my_ut", "mz_ut");
                filter.Add(dtS, Axes("ax_mps2", "ay_mps2", "az_mps2"), Axes("gx_radps", "gy_radps", "gz_radps"), fieldUt);
            }

            previousS = Value("time_s");
            var truth = Quaternion.Normalize(new Quaternion(Axes("true_qx", "true_qy", "true_qz"), Value("true_qw")));
            if (Value("scored") == 1 && float.IsFinite(truth.W))
            {
                squaresRad2.Add(Math.Pow(2 * Math.Acos(Math.Min(1, Math.Abs(Quaternion.Dot(truth, filter.Orientation)))), 2));
            }
        }

        return double.RadiansToDegrees(Math.Sqrt(squaresRad2.Average()));
    }
}
