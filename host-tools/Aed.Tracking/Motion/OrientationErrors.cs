using System.Numerics;

namespace Aed.Tracking.Motion;

/// <summary>
/// The Kalman filter behind <see cref="OrientationFilter"/>: three world-frame angle errors and three gyro bias errors.
/// </summary>
internal sealed class OrientationErrors
{
    public const int AboutEast = 0;
    public const int AboutNorth = 1;
    public const int AboutUp = 2;
    public const int FirstBias = 3;

    private const int Axes = 3;
    private const int Size = 6;
    private const double InitialAngleSigmaRad = 0.3;
    private const double InitialBiasSigmaRadps = 0.003;
    private const double BiasWalkRadpsPerRootS = 5e-5;

    private readonly double[] _errors = new double[Size];
    private readonly double[] _covariance = new double[Size * Size];

    public OrientationErrors()
    {
        for (int axis = 0; axis < Axes; axis++)
        {
            Covariance(axis, axis) = InitialAngleSigmaRad * InitialAngleSigmaRad;
            Covariance(FirstBias + axis, FirstBias + axis) = InitialBiasSigmaRadps * InitialBiasSigmaRadps;
        }
    }

    /// <summary>
    /// P = F P F' + Q, where F turns a bias error about a sensor axis into an angle error about the world's axes.
    /// </summary>
    public void Predict(double dtS, Quaternion orientation, double angleWalkRadPerRootS)
    {
        var sensorAxes = Matrix4x4.CreateFromQuaternion(orientation);
        Span<double> coupling = stackalloc double[Axes * Axes];
        for (int index = 0; index < coupling.Length; index++)
        {
            coupling[index] = -dtS * sensorAxes[index % Axes, index / Axes];
        }

        MultiplyAndTranspose(coupling);
        MultiplyAndTranspose(coupling);
        for (int axis = 0; axis < Axes; axis++)
        {
            Covariance(axis, axis) += angleWalkRadPerRootS * angleWalkRadPerRootS * dtS;
            Covariance(FirstBias + axis, FirstBias + axis) += BiasWalkRadpsPerRootS * BiasWalkRadpsPerRootS * dtS;
        }
    }

    /// <summary>Takes in a direct measurement of one of the six errors.</summary>
    public void Observe(int state, double measured, double variance)
    {
        Span<double> shared = stackalloc double[Size];
        _covariance.AsSpan(state * Size, Size).CopyTo(shared);
        double innovation = measured - _errors[state];
        double innovationVariance = shared[state] + variance;
        for (int row = 0; row < Size; row++)
        {
            double gain = shared[row] / innovationVariance;
            _errors[row] += gain * innovation;
            for (int column = 0; column < Size; column++)
            {
                Covariance(row, column) -= gain * shared[column];
            }
        }
    }

    /// <summary>Hands over the estimated errors, which the caller must apply, and zeroes them.</summary>
    public (Vector3 AngleRad, Vector3 BiasRadps) Take()
    {
        var taken = (VectorAt(AboutEast), VectorAt(FirstBias));
        Array.Clear(_errors);
        return taken;
    }

    private Vector3 VectorAt(int first) => new((float)_errors[first], (float)_errors[first + 1], (float)_errors[first + 2]);

    private ref double Covariance(int row, int column) => ref _covariance[row * Size + column];

    private void MultiplyAndTranspose(ReadOnlySpan<double> coupling)
    {
        for (int row = 0; row < Axes; row++)
        {
            for (int column = 0; column < Size; column++)
            {
                for (int axis = 0; axis < Axes; axis++)
                {
                    Covariance(row, column) += coupling[row * Axes + axis] * Covariance(FirstBias + axis, column);
                }
            }
        }

        for (int row = 1; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                (Covariance(row, column), Covariance(column, row)) = (Covariance(column, row), Covariance(row, column));
            }
        }
    }
}
