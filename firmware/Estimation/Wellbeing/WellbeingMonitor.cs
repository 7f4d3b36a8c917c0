namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>
/// Keeps the estimate's motionless time, posture, fall and off-body flags. A sample costs only a few sums; everything
/// else works on blocks of a quarter of a second.
/// </summary>
internal sealed class WellbeingMonitor
{
    private const float BlockS = 0.24f;

    // Any one of these is motion. Quiet standing and breathing stay below them all.
    private const float MovingTiltMps2 = 1;
    private const float MovingPeakMps2 = 12;
    private const float MovingRadps = 0.35f;

    /// <summary>The latest, or zero. The estimator sets it directly, to save a call.</summary>
    public float PressurePa;

    private readonly Estimate _estimate;
    private readonly PostureTracker _posture = new();
    private readonly FallDetector _falls = new();
    private readonly OffBodyDetector _offBody = new();

    private float _elapsedS;
    private int _samples;
    private float _sumX, _sumY, _sumZ;
    private float _peakSquare;
    private float _restX, _restY, _restZ;
    private bool _isListening;
    private int _lastSteps;

    public WellbeingMonitor(Estimate estimate)
    {
        _estimate = estimate;
    }

    /// <summary>
    /// One IMU sample, in m/s² with gravity and rad/s. Pass the raw gyro: a changing bias estimate looks like life.
    /// </summary>
    public void Add(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        if (_isListening)
        {
            OffBodyDetector detector = _offBody;
            detector.TurnXRad += gx * dtS;
            detector.TurnYRad += gy * dtS;
            detector.TurnZRad += gz * dtS;
        }

        _sumX += ax;
        _sumY += ay;
        _sumZ += az;
        _samples++;
        float square = ax * ax + ay * ay + az * az;
        if (square > _peakSquare)
        {
            _peakSquare = square;
        }

        if ((_elapsedS += dtS) >= BlockS)
        {
            if (_estimate.IsInStance)
            {
                _posture.AddStance(ax, ay, az);
            }

            CloseBlock(gx * gx + gy * gy + gz * gz);
        }
    }

    private void CloseBlock(float squaredRateRadps)
    {
        float x = _sumX / _samples, y = _sumY / _samples, z = _sumZ / _samples;
        float tiltX = x - _restX, tiltY = y - _restY, tiltZ = z - _restZ;
        bool isMoving = _peakSquare > MovingPeakMps2 * MovingPeakMps2
            || squaredRateRadps > MovingRadps * MovingRadps
            || tiltX * tiltX + tiltY * tiltY + tiltZ * tiltZ > MovingTiltMps2 * MovingTiltMps2;
        if (isMoving)
        {
            _restX = x;
            _restY = y;
            _restZ = z;
        }

        int newSteps = _estimate.Steps - _lastSteps;
        _lastSteps = _estimate.Steps;
        _posture.Add(_elapsedS, x, y, z, squaredRateRadps, newSteps > 0);
        _estimate.HasFallen = _falls.Add(_estimate.HasFallen, _elapsedS, _peakSquare, PressurePa, _posture, newSteps);

        _estimate.MotionlessS = isMoving ? 0 : _estimate.MotionlessS + _elapsedS;
        _estimate.IsLying = _posture.IsLying;
        _estimate.IsOffBody = _isListening && _offBody.Add(_elapsedS) && !isMoving && !_estimate.HasFallen;
        if (isMoving && _isListening)
        {
            _offBody.Reset();
        }

        _isListening = !isMoving;
        _elapsedS = _sumX = _sumY = _sumZ = _peakSquare = 0;
        _samples = 0;
    }
}
