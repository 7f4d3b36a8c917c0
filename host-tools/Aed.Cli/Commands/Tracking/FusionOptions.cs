using System.CommandLine;
using System.Globalization;
using Aed.Common;
using Aed.Sites;
using Aed.Tracking;
using Aed.Tracking.Fusion;
using Aed.Tracking.Schemes;

namespace Aed.Cli.Commands.Tracking;

/// <summary>The options that choose how steps and fixes become a position.</summary>
internal sealed class FusionOptions
{
    private const double FarthestM = 1e8;

    private readonly ChoiceOption<FusionMethod> _method = new(
        "--fusion", "How steps and fixes are combined. The first is the default.");
    private readonly Option<string?> _start = new("--start")
    {
        Description = "The starting point on the plan, if known.",
        HelpName = "X,Y",
    };

    private readonly BoundedOption _heading = new(
        "--heading", "DEGREES", -360, 360, "At the start, anticlockwise from the plan's x axis.");
    private readonly BoundedOption _particles = new("--particles", "N", 50, 20_000, "For each cluster of them.");
    private readonly Option<int> _seed = new("--seed")
    {
        Description = "Of the particle filter.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public FusionOptions(Command command)
    {
        foreach (var option in (Option[])[_method, _start, _heading, _particles, _seed])
        {
            command.Options.Add(option);
        }
    }

    public TrackerOptions Create(ParseResult parsed, ContextMap map, int? level, bool isCalf)
    {
        var usual = isCalf ? ParticleSettings.Calf : ParticleSettings.Phone;
        var options = new TrackerOptions
        {
            Fusion = _method.Choice(parsed) ?? default,
            Particles = usual with
            {
                Seed = parsed.GetValue(_seed),
                ParticlesPerCluster = (int?)parsed.GetValue(_particles) ?? usual.ParticlesPerCluster,
            },
            Level = level,
            Start = parsed.GetValue(_start) is { } text ? ParseStart(text, map, level) : null,
            HeadingRad = parsed.GetValue(_heading) is { } degrees ? double.DegreesToRadians(degrees) : null,
        };
        bool hasNoReference = options.Start is null && map.Building.Plans.Count == 0
            && map.Building.Site is not { Tags.Count: > 0 }
            && map.Contexts.All(context => map.RadiosOf(context) == Radios.None);
        if (!hasNoReference)
        {
            return options;
        }

        parsed.InvocationConfiguration.Error.WriteLine(
            "note: with no radio map, plan or --start, the path is relative to its start.");
        return options with { Start = default(PlanPoint), HeadingRad = options.HeadingRad ?? 0 };
    }

    private static PlanPoint ParseStart(string text, ContextMap map, int? level)
    {
        double[] numbers = Array.ConvertAll(
            text.Split(','),
            part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
        if (numbers is not [> -FarthestM and < FarthestM, > -FarthestM and < FarthestM])
        {
            throw new UserException($"--start takes two numbers in the plan's metres, such as 12.5,40, not '{text}'.");
        }

        var start = new PlanPoint(numbers[0], numbers[1]);
        return map.LayoutOf(new Context(level ?? map.Contexts[0].Level)).Area?.Contains(start) == false
            ? throw new UserException($"--start {text} lies outside the plan, or inside a wall or block.")
            : start;
    }
}
