namespace Aed.Tracking.Radio;

/// <summary>
/// Finds the weights that interpolate between a few correlated points, by Cholesky's method. Thousands of such systems are
/// solved per walk, too small for a library's threads.
/// </summary>
internal sealed class Kriging
{
    private readonly double[][] _lower;

    public Kriging(int size, Func<int, int, double> covariance)
    {
        _lower = new double[size][];
        for (int row = 0; row < size; row++)
        {
            double[] line = _lower[row] = new double[row + 1];
            for (int column = 0; column <= row; column++)
            {
                double rest = covariance(row, column) - Dot(line, _lower[column], column);
                line[column] = row == column ? Math.Sqrt(rest) : rest / _lower[column][column];
            }
        }
    }

    /// <summary>Matérn 3/2, of a distance in correlation lengths.</summary>
    public static double Correlation(double distance) => (1 + Math.Sqrt(3) * distance) * Math.Exp(-Math.Sqrt(3) * distance);

    public double[] Solve(IEnumerable<double> rightSide)
    {
        double[] values = [.. rightSide];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = (values[row] - Dot(_lower[row], values, row)) / _lower[row][row];
        }

        for (int row = values.Length - 1; row >= 0; row--)
        {
            values[row] /= _lower[row][row];
            for (int column = 0; column < row; column++)
            {
                values[column] -= _lower[row][column] * values[row];
            }
        }

        return values;
    }

    private static double Dot(double[] a, double[] b, int count)
    {
        double sum = 0;
        for (int index = 0; index < count; index++)
        {
            sum += a[index] * b[index];
        }

        return sum;
    }
}
