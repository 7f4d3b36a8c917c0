namespace Aed.Tracking.Radio;

/// <summary>
/// Solves a small symmetric positive-definite system. Thousands are solved per walk, too small for a library's threads.
/// </summary>
internal sealed class Cholesky
{
    private readonly double[][] _lower;

    public Cholesky(int size, Func<int, int, double> element)
    {
        _lower = new double[size][];
        for (int row = 0; row < size; row++)
        {
            double[] line = _lower[row] = new double[row + 1];
            for (int column = 0; column <= row; column++)
            {
                double rest = element(row, column) - Dot(line, _lower[column], column);
                line[column] = row == column ? Math.Sqrt(rest) : rest / _lower[column][column];
            }
        }
    }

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
