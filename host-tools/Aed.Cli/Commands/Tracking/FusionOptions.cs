using System.CommandLine;
using System.Globalization;
using Aed.Common;
using Aed.Sites;
using Aed.Tracking;
using Aed.Tracking.Fusion;
using Aed.Tracking.Schemes;
using Aed.Tracking.Space;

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
            HeadingRad = parsed.GetValue(_heading) is { } degrees ? double.DegreesToRadians(degrees) : null,
        };
        if (parsed.GetValue(_start) is { } text)
        {
            int startLevel = level ?? OnlyLevel(map);
            options = options with { Level = startLevel, Start = ParseStart(text, map.Building.LayoutOf(startLevel)) };
        }

        bool hasReference = map.Building.Plans.Count > 0 || map.UsableRadios != Radios.None || map.Building.Site?.Tags.Count > 0;
        return hasReference ? options : ForStepsAlone(parsed, options);
    }

    private static int OnlyLevel(ContextMap map) =>
        map.Contexts.Select(context => context.Level).OfType<int>().ToList() is [var only]
            ? only
            : throw new UserException("--start is a point on one floor, so give --floor too.");

    private static PlanPoint ParseStart(string text, FloorLayout layout)
    {
        static double Number(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

        double[] numbers = Array.ConvertAll(text.Split(','), Number);
        if (numbers is not [> -FarthestM and < FarthestM, > -FarthestM and < FarthestM])
        {
            throw new UserException($"--start takes two numbers in the plan's metres, such as 12.5,40, not '{text}'.");
        }

        var start = new PlanPoint(numbers[0], numbers[1]);
        return layout.Area?.Contains(start) == false
            ? throw new UserException($"--start {text} lies outside the plan, or inside a wall or block.")
            : start;
    }

    /// <summary>With nothing to weigh them by, particles would only spread until the position was lost.</summary>
    private TrackerOptions ForStepsAlone(ParseResult parsed, TrackerOptions options)
    {
        options = options with { Fusion = _method.Choice(parsed) ?? FusionMethod.Adaptive };
        if (options.Start is not null)
        {
            return options;
        }

        parsed.InvocationConfiguration.Error.WriteLine(
            "note: with no radio map, plan or --start, the path is relative to its start.");
        return options with { Start = default(PlanPoint), HeadingRad = options.HeadingRad ?? 0 };
    }
}
