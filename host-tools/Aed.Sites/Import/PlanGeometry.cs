using Aed.Sites.Plans;
using NetTopologySuite.Geometries;
using NetTopologySuite.Precision;
using NetTopologySuite.Simplify;

namespace Aed.Sites.Import;

internal static class PlanGeometry
{
    private const double DetailM = 0.005;

    private static readonly PrecisionModel Millimetres = new(1000);

    /// <summary>From x = longitude and y = latitude.</summary>
    public static Geometry ToMetres(Geometry degrees, PlanFrame frame)
    {
        var metres = degrees.Copy();
        metres.Apply(new Projection(frame));
        return metres;
    }

    /// <summary>Drops the detail below 5 mm that drawing programs leave, which is most of a file's size.</summary>
    public static IEnumerable<PlanShape> Tidy(PlanShape shape) =>
        from valid in GeoJsonPlan.ValidParts(shape.Geometry)
        from part in GeoJsonPlan.ValidParts(
            GeometryPrecisionReducer.Reduce(TopologyPreservingSimplifier.Simplify(valid, DetailM), Millimetres))
        select shape with { Geometry = part };

    private sealed class Projection(PlanFrame frame) : IEntireCoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq)
        {
            for (int index = 0; index < seq.Count; index++)
            {
                var point = frame.ToPlan(new GeoPoint(seq.GetY(index), seq.GetX(index)));
                seq.SetX(index, point.XM);
                seq.SetY(index, point.YM);
            }
        }
    }
}
