namespace Aed.Replay;

/// <summary>Enough rows to draw a replay of any length: it thins itself by half whenever it fills.</summary>
internal sealed class HeightTrace
{
    private const int MaxRows = 8192;

    private readonly List<ReplayRow> _rows = [];
    private long _seen;
    private long _keepEvery = 1;

    public IReadOnlyList<ReplayRow> Rows => _rows;

    public void Add(in ReplayRow row)
    {
        if (_seen++ % _keepEvery != 0)
        {
            return;
        }

        _rows.Add(row);
        if (_rows.Count == MaxRows)
        {
            for (int index = 0; index < MaxRows / 2; index++)
            {
                _rows[index] = _rows[2 * index];
            }

            _rows.RemoveRange(MaxRows / 2, MaxRows / 2);
            _keepEvery *= 2;
        }
    }
}
