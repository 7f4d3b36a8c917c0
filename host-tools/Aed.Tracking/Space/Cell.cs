namespace Aed.Tracking.Space;

/// <summary>A square of a regular grid: the key of every spatial index here.</summary>
internal readonly record struct Cell(int Column, int Row)
{
    public static Cell Of(PlanPoint point, double sizeM) =>
        new((int)Math.Floor(point.XM / sizeM), (int)Math.Floor(point.YM / sizeM));

    public PlanPoint Corner(double sizeM) => new(Column * sizeM, Row * sizeM);

    public PlanPoint Centre(double sizeM) => new((Column + 0.5) * sizeM, (Row + 0.5) * sizeM);

    /// <summary>This cell and those up to <paramref name="reach"/> columns and rows away.</summary>
    public IEnumerable<Cell> Around(int reach)
    {
        for (int column = Column - reach; column <= Column + reach; column++)
        {
            for (int row = Row - reach; row <= Row + reach; row++)
            {
                yield return new Cell(column, row);
            }
        }
    }
}
