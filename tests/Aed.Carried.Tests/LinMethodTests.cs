using System.Text.Json;
using Aed.Carried.Lin;
using Aed.Firmware.Estimation;

namespace Aed.Carried.Tests;

public class LinMethodTests
{
    private const double GroundPa = 100_000, PascalsPerM = 12;

    [Fact]
    public void Shipped_inference_gives_the_scores_that_PyTorch_gave()
    {
        string json = File.ReadAllText(Repository.PathOf("tests/Aed.Carried.Tests/step-action-reference.json"));
        Reference[] references = JsonSerializer.Deserialize<Reference[]>(json);
        var model = new StepActionModel(StepActionWeights.Shipped);
        float[] scores = new float[StepActionModel.Actions];

        Assert.Equal(3, references.Select(reference => model.Predict(reference.PressuresPa)).Distinct().Count());
        foreach (Reference reference in references)
        {
            model.Score(reference.PressuresPa, scores);
            Assert.All(reference.Scores.Zip(scores), pair => Assert.Equal(pair.First, pair.Second, 0.002));
        }
    }

    [Fact]
    public void The_model_has_the_papers_2355_parameters()
    {
        StepActionWeights weights = StepActionWeights.Shipped;
        int recurrent = new[] { weights.Encoder, weights.Decoder }
            .Sum(lstm => lstm.Input.Length + lstm.Recurrent.Length + lstm.Bias.Length);

        Assert.Equal(2355, recurrent + weights.Output.Length + weights.OutputBias.Length);
    }

    [Fact]
    public void Weights_of_another_version_are_refused()
    {
        var refusal = Assert.Throws<InvalidDataException>(() => StepActionWeights.Parse("""{"version": 2}"""));

        Assert.Contains("version 2", refusal.Message);
    }

    [Fact]
    public void A_transition_is_signalled_on_the_fourth_step_in_a_row()
    {
        FloorDecision decision = InTower();

        Assert.Empty(Feed(decision, StepAction.GoingUp, 3, 0.4));
        Assert.Empty(Feed(decision, StepAction.Normal, 1, 0));
        Assert.Empty(Feed(decision, StepAction.GoingUp, 3, 0.4));
        Assert.Equal([new TransitionSignal(StepAction.GoingUp, IsSudden: false)], Feed(decision, StepAction.GoingUp, 1, 0.6));
    }

    [Theory]
    [InlineData(3.4)]
    [InlineData(-3.4)]
    public void A_jump_of_more_than_35_pascals_either_way_is_an_elevator(double heightM)
    {
        StepAction action = heightM > 0 ? StepAction.GoingUp : StepAction.GoingDown;

        Assert.Equal([new TransitionSignal(action, IsSudden: true)], Feed(InTower(), action, 4, heightM));
    }

    [Fact]
    public void Drift_on_a_floor_is_ignored_and_a_transition_ends_on_the_closest_floor()
    {
        FloorDecision decision = InTower();

        Feed(decision, StepAction.Normal, 100, 5);
        Assert.Equal(0, decision.HeightM);
        Feed(decision, StepAction.GoingUp, 10, 7);
        Assert.Equal([new TransitionSignal(StepAction.Normal, IsSudden: false)], Feed(decision, StepAction.Normal, 4, 8));
        Assert.Equal(3.4, decision.HeightM, 1e-6);
    }

    [Theory]
    [InlineData(Without.Nothing)]
    [InlineData(Without.Motion)]
    public void Floors_are_followed_over_long_landings_and_elevator_rides(Without without)
    {
        PhoneWalk walk = new PhoneWalk().Walk(15).Flight(1.7).Walk(12).Flight(1.7).Walk(20).Stand(5).Elevator(10.2).Stand(10);

        var tracked = Tracked.Of(walk, "seq2seq", without, Tracked.Tower());

        Assert.Equal((4, true), (tracked.End.FloorLevel, tracked.End.IsFloorCertain));
        Assert.Equal([Activity.StairsUp, Activity.ElevatorUp], tracked.Climbs);
    }

    private static FloorDecision InTower() =>
        new(new RelativePressureMap(new Storeys(Tracked.Tower(), 4), PascalsPerM), GroundPa);

    private static TransitionSignal[] Feed(FloorDecision decision, StepAction action, int steps, double airHeightM) =>
        Enumerable.Range(0, steps)
            .Select(_ => decision.Add(action, GroundPa - PascalsPerM * airHeightM))
            .OfType<TransitionSignal>()
            .ToArray();

    private sealed record Reference(double[] PressuresPa, float[] Scores);
}
