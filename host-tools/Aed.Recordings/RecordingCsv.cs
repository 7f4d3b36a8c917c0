using System.Globalization;
using System.Numerics;
using Aed.Common;

namespace Aed.Recordings;

/// <summary>Writes the recording CSV. Sensor values are written so that they read back to the same bits.</summary>
internal static class RecordingCsv
{
    public const string Header = "time_s,ax_mps2,ay_mps2,az_mps2,gx_radps,gy_radps,gz_radps,mx_ut,my_ut,mz_ut,pressure_pa";

    /// <summary>Gzipped if the name ends in .gz.</summary>
    public static void Save(string path, IEnumerable<Sample> samples) =>
        AtomicFile.WriteText(path, output => Write(output, samples));

    public static void Write(TextWriter output, IEnumerable<Sample> samples)
    {
        output.Write(Header);
        output.Write('\n');
        foreach (var sample in samples)
        {
            WriteRow(output, sample);
        }
    }

    private static void WriteRow(TextWriter output, in Sample sample)
    {
        WriteNumber(output, Math.Round(sample.TimeS, 7));
        WriteVector(output, sample.AccelerationMps2);
        WriteVector(output, sample.AngularRateRadps);
        WriteVector(output, sample.MagneticFieldUt);
        output.Write(',');
        if (sample.PressurePa is { } pressurePa)
        {
            WriteNumber(output, Math.Round(pressurePa, 4));
        }

        output.Write('\n');
    }

    private static void WriteVector(TextWriter output, Vector3? vector)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            output.Write(',');
            if (vector is { } value)
            {
                WriteNumber(output, value[axis]);
            }
        }
    }

    private static void WriteNumber<T>(TextWriter output, T value)
        where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        output.Write(text[..length]);
    }
}
