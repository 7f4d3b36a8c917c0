namespace Aed.Carried.Lin;

/// <summary>
/// Each floor's pressure relative to the starting floor's. Weather shifts them all alike, so the map does not age.
/// </summary>
internal sealed class RelativePressureMap(Storeys? storeys, double pascalsPerM)
{
    /// <summary>A pressure further than this from every floor's, in metres, is a landing's.</summary>
    private const double FloorReachM = 1;

    public double HeightM(double relativePa) => -relativePa / pascalsPerM;

    /// <summary>
    /// Lin's UpdateFloor: the floor whose pressure is closest to the pivot's plus the change. The paper rounds on landings too,
    /// which loses half a storey at each; here a landing keeps its own pressure, as does any new level when there is no site.
    /// </summary>
    public double Arrive(double pivotPa, double changePa)
    {
        double arrivalPa = pivotPa + changePa;
        double closestPa = storeys is null ? pivotPa : -storeys.Nearest(HeightM(arrivalPa)).HeightM * pascalsPerM;
        return Math.Abs(HeightM(arrivalPa - closestPa)) <= FloorReachM ? closestPa : arrivalPa;
    }
}
