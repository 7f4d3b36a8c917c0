namespace Aed.Carried.Sensing;

/// <summary>The last few values of a series, oldest first. The first value fills it.</summary>
internal sealed class SlidingWindow(int length)
{
    private readonly double[] _values = new double[length];
    private bool _isFilled;

    public ReadOnlySpan<double> Values => _values;

    public double Mean => MeanOf(_values);

    public static double MeanOf(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    public void Add(double value)
    {
        if (!_isFilled)
        {
            Array.Fill(_values, value);
            _isFilled = true;
        }

        _values.AsSpan(1).CopyTo(_values);
        _values[^1] = value;
    }
}
