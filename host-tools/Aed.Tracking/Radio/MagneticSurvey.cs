using System.Numerics;

namespace Aed.Tracking.Radio;

/// <summary>
/// Turns surveyors' magnetometer readings into each floor's field. Every walk has its own calibration offset, which turns
/// with the phone while the building's field does not; fitting the two in turn separates them.
/// </summary>
internal sealed class MagneticSurvey
{
    private const int Rounds = 12;
    private const double PatchM = 5;

    /// <summary>Until outweighed, this many hold a patch to the usual field, and a walk to no offset.</summary>
    private const float PriorReadings = 8;

    private readonly List<List<Sighting>> _walks = [];

    /// <param name="readings">The field as the walker saw it: ahead, to the left, and up.</param>
    public void Add(IEnumerable<(int Level, PlanPoint At, double HeadingRad, Vector3 FieldUt)> readings) => _walks.Add(
        [.. readings.Select(reading => new Sighting(reading.Level, reading.At, reading.HeadingRad, reading.FieldUt))]);

    public List<MagneticLayer> ToLayers()
    {
        var sightings = _walks.SelectMany(walk => walk).ToList();
        var patches = sightings.GroupBy(sighting => (sighting.Level, Cell.Of(sighting.At, PatchM))).ToList();
        for (int round = 0; round < Rounds; round++)
        {
            var usualUt = Mean(sightings, sighting => sighting.PlanFieldUt, priorReadings: 0);
            foreach (var patch in patches)
            {
                var patchUt = usualUt + Mean(patch, sighting => sighting.PlanFieldUt - usualUt, PriorReadings);
                patch.ToList().ForEach(sighting => sighting.PatchUt = patchUt);
            }

            foreach (var walk in _walks)
            {
                var offsetUt = Mean(walk, sighting => sighting.ExcessUt, PriorReadings);
                walk.ForEach(sighting => sighting.OffsetUt = offsetUt);
            }
        }

        return [.. sightings
            .GroupBy(sighting => sighting.Level, ToReading)
            .OrderBy(floor => floor.Key)
            .Select(floor => new MagneticLayer(floor.Key, [.. floor]))];
    }

    private static Vector3 Mean(IEnumerable<Sighting> sightings, Func<Sighting, Vector3> fieldOf, float priorReadings) =>
        sightings.Aggregate(Vector3.Zero, (sum, sighting) => sum + fieldOf(sighting)) / (sightings.Count() + priorReadings);

    private static MagneticReading ToReading(Sighting sighting)
    {
        var (at, fieldUt) = (sighting.At, Vector3.Round(sighting.PlanFieldUt * 10) / 10);
        return new MagneticReading(Math.Round(at.XM, 2), Math.Round(at.YM, 2), fieldUt.X, fieldUt.Y, fieldUt.Z);
    }

    private sealed record Sighting(int Level, PlanPoint At, double HeadingRad, Vector3 FieldUt)
    {
        /// <summary>The walk's offset, as fitted so far.</summary>
        public Vector3 OffsetUt { get; set; }

        /// <summary>The mean field around this place, as fitted so far.</summary>
        public Vector3 PatchUt { get; set; }

        public Vector3 PlanFieldUt => (FieldUt - OffsetUt).Turned(HeadingRad);

        public Vector3 ExcessUt => FieldUt - PatchUt.Turned(-HeadingRad);
    }
}
