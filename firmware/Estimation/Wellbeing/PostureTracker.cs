namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>
/// Whether the shank is upright or level. The strap may sit any way, so the shank's axis is learned from walking.
/// </summary>
internal sealed class PostureTracker
{
    private const float GravityAverageS = 0.5f;
    private const float LongestStrideS = 2.5f;
    private const int LeastStrides = 2;
    private const int MostStridesRemembered = 12;
    private const int OddStridesToRelearn = 4;

    /// <summary>A stride's mean leans some 20° forward, so it counts only where no sample fell in stance.</summary>
    private const float StrideMeanWeight = 0.05f;

    /// <summary>A walking shank swings faster than this; a crawling one does not.</summary>
    private const float SwingRadps = 2;

    // Squared cosines of the angle between gravity and the axis: 55°, 45° and 30°.
    private const float LevelBelow = 0.33f;
    private const float UprightAbove = 0.5f;
    private const float FittingAbove = 0.75f;

    private const float LeastLyingS = 1;

    /// <summary>False until the wearer has walked a few strides.</summary>
    public bool IsLying;

    /// <summary>At this instant, where IsLying waits to be sure.</summary>
    public bool IsUpright;

    /// <summary>How long the shank has been level without a break.</summary>
    public float LevelS;

    private float _gravityX, _gravityY, _gravityZ;
    private float _axisX, _axisY, _axisZ;
    private int _stridesLearned;
    private int _oddStrides;

    // Since the last step.
    private float _strideS = LongestStrideS;
    private float _stanceX, _stanceY, _stanceZ;
    private bool _hasSwung;

    /// <summary>
    /// Takes one sample's acceleration in stance, where the shank is near upright and feels little but gravity.
    /// </summary>
    public void AddStance(float x, float y, float z)
    {
        _stanceX += x;
        _stanceY += y;
        _stanceZ += z;
    }

    /// <summary>Takes a block's mean acceleration.</summary>
    public void Add(float blockS, float x, float y, float z, float squaredRateRadps, bool hasStepped)
    {
        _strideS += blockS;
        AddStance(StrideMeanWeight * x, StrideMeanWeight * y, StrideMeanWeight * z);
        _hasSwung |= squaredRateRadps > SwingRadps * SwingRadps;
        if (hasStepped)
        {
            CloseStride();
        }

        float share = blockS / (blockS + GravityAverageS);
        x = _gravityX += share * (x - _gravityX);
        y = _gravityY += share * (y - _gravityY);
        z = _gravityZ += share * (z - _gravityZ);
        if (_stridesLearned >= LeastStrides)
        {
            float along = x * _axisX + y * _axisY + z * _axisZ;
            float sizes = (x * x + y * y + z * z) * (_axisX * _axisX + _axisY * _axisY + _axisZ * _axisZ);
            IsUpright = along * along > UprightAbove * sizes;
            LevelS = along * along < LevelBelow * sizes ? LevelS + blockS : 0;
            IsLying = LevelS >= LeastLyingS || (IsLying && !IsUpright);
        }
    }

    private void CloseStride()
    {
        float size = Numeric.Sqrt(_stanceX * _stanceX + _stanceY * _stanceY + _stanceZ * _stanceZ);
        float along = _stanceX * _axisX + _stanceY * _axisY + _stanceZ * _axisZ;
        bool fits = along * along > FittingAbove * size * size * (_axisX * _axisX + _axisY * _axisY + _axisZ * _axisZ);

        // A fall can pass for a stride or two, so a new axis, after the strap was moved, takes several proper swings.
        _oddStrides = fits || !_hasSwung ? 0 : _oddStrides + 1;
        if (_oddStrides >= OddStridesToRelearn)
        {
            _stridesLearned = _oddStrides = 0;
            IsLying = false;
        }

        if (size > 0 && _strideS < LongestStrideS && (fits || _stridesLearned < LeastStrides))
        {
            _stridesLearned += _stridesLearned < MostStridesRemembered ? 1 : 0;

            // The axis has no sign: a strap put back upside down is on the same shank.
            float scale = (along < 0 ? -1 : 1) / size;
            _axisX += (scale * _stanceX - _axisX) / _stridesLearned;
            _axisY += (scale * _stanceY - _axisY) / _stridesLearned;
            _axisZ += (scale * _stanceZ - _axisZ) / _stridesLearned;
        }

        _strideS = _stanceX = _stanceY = _stanceZ = 0;
        _hasSwung = false;
    }
}
