using System.Numerics;

namespace Aed.Tracking.Space;

/// <summary>Plan points as vectors. Every heading in this library runs anticlockwise from the plan's x axis.</summary>
internal static class PlanVectors
{
    /// <summary>Turned anticlockwise about the vertical, which is z.</summary>
    public static Vector3 Turned(this Vector3 vector, double angleRad)
    {
        var level = new PlanPoint(vector.X, vector.Y).Turned(angleRad);
        return new Vector3((float)level.XM, (float)level.YM, vector.Z);
    }

    extension(PlanPoint point)
    {
        public double SquaredLengthM2 => point.XM * point.XM + point.YM * point.YM;

        public double LengthM => Math.Sqrt(point.SquaredLengthM2);

        public double HeadingRad => Math.Atan2(point.YM, point.XM);

        public static PlanPoint Along(double headingRad, double lengthM)
        {
            var (sine, cosine) = Math.SinCos(headingRad);
            return new(lengthM * cosine, lengthM * sine);
        }

        public static PlanPoint operator +(PlanPoint a, PlanPoint b) => new(a.XM + b.XM, a.YM + b.YM);

        public static PlanPoint operator -(PlanPoint a, PlanPoint b) => new(a.XM - b.XM, a.YM - b.YM);

        public static PlanPoint operator *(PlanPoint a, double factor) => new(a.XM * factor, a.YM * factor);

        public static PlanPoint operator /(PlanPoint a, double divisor) => new(a.XM / divisor, a.YM / divisor);

        public double DistanceM(PlanPoint other) => (point - other).LengthM;

        public double Dot(PlanPoint other) => point.XM * other.XM + point.YM * other.YM;

        public double Cross(PlanPoint other) => point.XM * other.YM - point.YM * other.XM;

        public PlanPoint Turned(double angleRad)
        {
            var (sine, cosine) = Math.SinCos(angleRad);
            return new(point.XM * cosine - point.YM * sine, point.XM * sine + point.YM * cosine);
        }

        public PlanPoint Towards(PlanPoint target, double share) => point + (target - point) * share;
    }
}
