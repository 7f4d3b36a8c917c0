namespace Aed.Recordings.Tables;

/// <summary>What a column holds. The names are those of --column, and the axes of a sensor are consecutive.</summary>
internal enum Channel
{
    Time,
    Ax,
    Ay,
    Az,
    Gx,
    Gy,
    Gz,
    Mx,
    My,
    Mz,
    Pressure,
}

/// <param name="Scale">Turns a cell into seconds, m/s², rad/s, µT or pascals.</param>
internal sealed record Column(int Index, double Scale);
