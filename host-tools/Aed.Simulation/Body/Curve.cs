namespace Aed.Simulation.Body;

/// <summary>A cubic B-spline over one stride, so that position, speed and acceleration are all continuous.</summary>
internal sealed class Curve
{
    private readonly double[] _controls;
    private readonly int _spans;

    private Curve(int spans, Func<int, double> controlAt)
    {
        _spans = spans;
        _controls = [.. Enumerable.Range(-1, spans + 4).Select(controlAt)];
    }

    /// <summary>Repeats every stride and stays within the given, evenly spaced values.</summary>
    public static Curve Within(params double[] values) => new(values.Length, i => Wrapped(values, i));

    /// <summary>Repeats every stride and passes almost through the given values, peaks included.</summary>
    public static Curve Through(params double[] values) =>
        new(values.Length, i => ((8 * Wrapped(values, i)) - Wrapped(values, i - 1) - Wrapped(values, i + 1)) / 6);

    /// <summary>Goes from 0 to 1 at the given relative speeds, of which the first and last must be zero.</summary>
    public static Curve Progress(params double[] speeds) => new(speeds.Length, i => speeds.Take(i).Sum() / speeds.Sum());

    /// <summary>From 0 to 1, starting and ending with neither speed nor acceleration.</summary>
    public static double Ease(double fraction)
    {
        double x = Math.Clamp(fraction, 0, 1);
        return x * x * x * (10 + (x * ((6 * x) - 15)));
    }

    /// <summary>From 0 to 1 and back, as smoothly as Ease.</summary>
    public static double Bump(double fraction) => Ease(2 * Math.Min(fraction, 1 - fraction));

    /// <param name="phase">From 0 to 1.</param>
    public double At(double phase)
    {
        int span = (int)(phase * _spans);
        double t = (phase * _spans) - span;
        double a = _controls[span], b = _controls[span + 1], c = _controls[span + 2], d = _controls[span + 3];
        double cubic = d - a + (3 * (b - c));
        return (a + (4 * b) + c + (t * ((3 * (c - a)) + (t * ((3 * (a - (2 * b) + c)) + (t * cubic)))))) * (1.0 / 6);
    }

    private static double Wrapped(double[] values, int index) => values[(index + values.Length) % values.Length];
}
