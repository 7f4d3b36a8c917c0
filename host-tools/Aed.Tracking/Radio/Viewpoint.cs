namespace Aed.Tracking.Radio;

/// <summary>A place on the signal field's grid, and roughly which way someone faces there, if that is known.</summary>
internal readonly record struct Viewpoint(Cell Cell, int Sector)
{
    private const int Sectors = 6;
    private const int Unknown = -1;

    public PlanPoint Facing => Sector == Unknown ? default : PlanPoint.Along(Sector * Math.Tau / Sectors, 1);

    public static Viewpoint Of(Cell cell, double? headingRad) => new(cell, headingRad is { } known ? SectorOf(known) : Unknown);

    public Viewpoint Moved(int columns, int rows) => this with { Cell = new Cell(Cell.Column + columns, Cell.Row + rows) };

    private static int SectorOf(double headingRad) =>
        (int)Math.Round(Angle.Wrap(headingRad) / Math.Tau * Sectors + Sectors) % Sectors;
}
