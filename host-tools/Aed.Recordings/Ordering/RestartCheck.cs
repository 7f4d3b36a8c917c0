namespace Aed.Recordings.Ordering;

/// <summary>
/// Tells a clock that has started again from rows that are merely out of order. Late rows fill a hole or copy earlier ones; after
/// a restart, row upon row falls between earlier rows, and sorting would weave two recordings into one.
/// </summary>
internal sealed class RestartCheck
{
    /// <summary>Shuffled rows practically never rise so many times running.</summary>
    private const int WovenRowsOfRestart = 20;

    private bool _hasAcceleration;
    private double _previousS = double.NegativeInfinity;
    private int _wovenRows;

    /// <summary>The time before the latest step back.</summary>
    public double FromS { get; private set; }

    /// <summary>The time after it.</summary>
    public double ToS { get; private set; }

    public bool HasRestarted => _wovenRows >= WovenRowsOfRestart;

    /// <summary>A log's sensors are written in batches that do weave, so only one is watched.</summary>
    public bool Watches(in Sample sample) =>
        sample.AccelerationMps2 is not null || (!_hasAcceleration && sample.PressurePa is not null);

    /// <param name="before">Of a row that is out of order, the watched row that it now follows.</param>
    public void Add(in Sample sample, in Sample? before)
    {
        if (sample.TimeS < _previousS)
        {
            (FromS, ToS) = (_previousS, sample.TimeS);
        }

        bool isWoven = before is { } earlier && earlier.TimeS > _previousS && earlier != sample;
        _wovenRows = isWoven ? _wovenRows + 1 : 0;
        _hasAcceleration |= sample.AccelerationMps2 is not null;
        _previousS = sample.TimeS;
    }
}
