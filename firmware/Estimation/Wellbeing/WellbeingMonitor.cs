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

    private readonly Estimate estimate;
    private readonly PostureTracker posture = new();
    private readonly FallDetector falls = new();
    private readonly OffBodyDetector offBody = new();

    private float elapsedS;
    private int samples;
    private float sumX, sumY, sumZ;
    private float peakSquare;
    private float restX, restY, restZ;
    private bool isListening;
    private int lastSteps;

    public WellbeingMonitor(Estimate estimate)
    {
        this.estimate = estimate;
    }

    /// <summary>
    /// One IMU sample, in m/s² with gravity and rad/s. Pass the raw gyro: a changing bias estimate looks like life.
    /// </summary>
    public void Add(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        if (isListening)
        {
            OffBodyDetector detector = offBody;
            detector.TurnXRad += gx * dtS;
            detector.TurnYRad += gy * dtS;
            detector.TurnZRad += gz * dtS;
        }

        sumX += ax;
        sumY += ay;
        sumZ += az;
        samples++;
        float square = ax * ax + ay * ay + az * az;
        if (square > peakSquare)
        {
            peakSquare = square;
        }

        if ((elapsedS += dtS) >= BlockS)
        {
            if (estimate.IsInStance)
            {
                posture.AddStance(ax, ay, az);
            }

            CloseBlock(gx * gx + gy * gy + gz * gz);
        }
    }

    private void CloseBlock(float squaredRateRadps)
    {
        float x = sumX / samples, y = sumY / samples, z = sumZ / samples;
        float tiltX = x - restX, tiltY = y - restY, tiltZ = z - restZ;
        bool isMoving = peakSquare > MovingPeakMps2 * MovingPeakMps2
            || squaredRateRadps > MovingRadps * MovingRadps
            || tiltX * tiltX + tiltY * tiltY + tiltZ * tiltZ > MovingTiltMps2 * MovingTiltMps2;
        if (isMoving)
        {
            restX = x;
            restY = y;
            restZ = z;
        }

        int newSteps = estimate.Steps - lastSteps;
        lastSteps = estimate.Steps;
        posture.Add(elapsedS, x, y, z, squaredRateRadps, newSteps > 0);
        falls.Add(elapsedS, peakSquare, posture, newSteps);

        estimate.MotionlessS = isMoving ? 0 : estimate.MotionlessS + elapsedS;
        estimate.IsLying = posture.IsLying;
        estimate.HasFallen = falls.HasFallen;
        estimate.IsOffBody = isListening && offBody.Add(elapsedS) && !isMoving && !falls.HasFallen;
        if (isMoving && isListening)
        {
            offBody.Reset();
        }

        isListening = !isMoving;
        elapsedS = sumX = sumY = sumZ = peakSquare = 0;
        samples = 0;
    }
}
