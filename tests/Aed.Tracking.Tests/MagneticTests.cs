using System.Numerics;
using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;

namespace Aed.Tracking.Tests;

/// <summary>The hall, with a steel column at x = 30 m that bends the field, and phones that are all badly calibrated.</summary>
public class MagneticTests
{
    private static readonly MagneticMap Map = Survey();

    [Theory]
    [InlineData(10)]
    [InlineData(30)]
    public void A_survey_removes_each_phones_offset(double xM)
    {
        var at = new PlanPoint(xM, 10);

        Assert.InRange(Vector3.Distance(FieldUt(at), Map.At(at).MeanUt), 0, 4);
    }

    [Fact]
    public void The_field_is_less_certain_away_from_the_survey() =>
        Assert.True(Map.At(new PlanPoint(30, 40)).VarianceUt2 > 2 * Map.At(new PlanPoint(30, 10)).VarianceUt2);

    [Fact]
    public void Passing_the_column_corrects_a_wrong_start()
    {
        var filter = new ParticleFilter(ParticleSettings.Phone, Scene.Layout(Scene.Hall) with { Magnetism = Map }, 0);
        filter.Observe(Fix.Exact(0, new PlanPoint(21, 10)) with { SigmaM = 5 });

        foreach (var (step, at) in Scene.Walk(hasCompass: true, (15, 10), (38, 10)))
        {
            filter.Move(step with { FieldUt = FieldUt(at) + new Vector3(5, 0, -4) });
        }

        Scene.AssertNear(38, 10, filter.Position?.At, withinM: 2);
    }

    private static Vector3 FieldUt(PlanPoint at) =>
        new Vector3(0, 25, -35) + new Vector3(0, 10, 20) * (float)Math.Exp(-Math.Pow((at.XM - 30) / 5, 2));

    private static MagneticMap Survey()
    {
        var survey = new MagneticSurvey();
        foreach (double yM in (double[])[8, 10, 12])
        {
            // Every phone reads too much ahead, and one surveyor goes west.
            var (fromM, toM) = yM == 10 ? (60, 0) : (0, 60);
            var offsetUt = new Vector3(10, 0, 0);
            var walk = Scene.Walk(hasCompass: true, (fromM, yM), (toM, yM));
            survey.Add(walk.Select(moment => Read(moment.Step, moment.At, offsetUt)));
        }

        return new MagneticMap(survey.ToLayers()[0]);
    }

    private static (int, PlanPoint, double, Vector3) Read(Step step, PlanPoint at, Vector3 offsetUt) =>
        (0, at, step.CompassRad.Value, FieldUt(at).Turned(-step.CompassRad.Value) + offsetUt);
}
