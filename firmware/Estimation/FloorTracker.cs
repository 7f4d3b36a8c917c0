namespace Aed.Firmware.Estimation;

/// <summary>Turns a height into one of a site's floors, with hysteresis, and says whether that floor is certain.</summary>
internal sealed class FloorTracker
{
    /// <summary>
    /// Shares of the storey. A half landing, at 0.5, is outside the first; a sigma above the second is ambiguous.
    /// </summary>
    private const float ArrivalShare = 0.3f, AmbiguousSigmaShare = 0.2f;

    /// <summary>Allows for a site file that is a little out.</summary>
    private const float LeastToleranceM = 0.6f;

    /// <summary>Stands in for the storey above the top floor and below the bottom one.</summary>
    private const float UsualStoreyM = 3.2f;

    public bool IsAnchored;
    public int Level;

    /// <summary>The height fits this floor and no other.</summary>
    public bool IsOnFloor;

    /// <summary>It does not fit a half landing either.</summary>
    public bool IsCertain;

    private int[] _levels = new int[0];
    private float[] _heightsM = new float[0];
    private int _count;
    private int _index;

    /// <summary>The site's height for a height of zero.</summary>
    private float _datumM;

    /// <summary>Of the present floor, on the estimator's own datum.</summary>
    public float FloorHeightM => _heightsM[_index] - _datumM;

    /// <summary>Lowest first. The arrays are kept, not copied. Drops the anchor.</summary>
    public void SetFloors(int[] levels, float[] heightsM, int count)
    {
        _levels = levels;
        _heightsM = heightsM;
        _count = count;
        IsAnchored = IsOnFloor = IsCertain = false;
    }

    /// <summary>The place of a level in the list, or -1.</summary>
    public int Find(int level)
    {
        int found = _count - 1;
        while (found >= 0 && _levels[found] != level)
        {
            found--;
        }

        return found;
    }

    /// <summary>How far a height lies above the floor at this place in the list.</summary>
    public float AboveM(int floor, float heightM) => heightM + _datumM - _heightsM[floor];

    /// <summary>Declares that this height is the floor at this place in the list.</summary>
    public void Anchor(int floor, float heightM)
    {
        _index = floor;
        Level = _levels[floor];
        _datumM = _heightsM[floor] - heightM;
        IsAnchored = true;
    }

    /// <summary>Heights from now on are this much lower for the same place.</summary>
    public void MoveDatum(float riseM) => _datumM += riseM;

    public void Update(float heightM, float sigmaM)
    {
        float siteM = heightM + _datumM;
        while (_index + 1 < _count && siteM > _heightsM[_index + 1] - ArrivalShare * (_heightsM[_index + 1] - _heightsM[_index]))
        {
            _index++;
        }

        while (_index > 0 && siteM < _heightsM[_index - 1] + ArrivalShare * (_heightsM[_index] - _heightsM[_index - 1]))
        {
            _index--;
        }

        float aboveM = _index + 1 < _count ? _heightsM[_index + 1] - _heightsM[_index] : UsualStoreyM;
        float belowM = _index > 0 ? _heightsM[_index] - _heightsM[_index - 1] : UsualStoreyM;
        float storeyM = aboveM < belowM ? aboveM : belowM;
        float toleranceM = 3 * sigmaM > LeastToleranceM ? 3 * sigmaM : LeastToleranceM;
        float errorM = Numeric.Abs(siteM - _heightsM[_index]);
        Level = _levels[_index];
        IsOnFloor = errorM < toleranceM && errorM < ArrivalShare * storeyM && sigmaM < AmbiguousSigmaShare * storeyM;
        IsCertain = IsOnFloor && errorM + 3 * sigmaM < storeyM / 2;
    }
}
