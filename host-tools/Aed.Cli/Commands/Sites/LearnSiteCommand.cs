using System.CommandLine;
using System.Globalization;
using Aed.Cli.Commands.Recordings;
using Aed.Common;
using Aed.Firmware.Estimation;
using Aed.Replay;
using Aed.Sites;
using Aed.Sites.Files;
using Aed.Sites.Learning;

namespace Aed.Cli.Commands.Sites;

internal sealed class LearnSiteCommand : AedCommand
{
    private readonly Option<string?> _site = new("--site")
    {
        Description = "A site whose heights to correct. Without it, one is made.",
        HelpName = "SITE",
    };

    private readonly Option<int?> _floor = new("--floor")
    {
        Description = "The level on which the walk starts. By default, 0.",
        HelpName = "N",
    };

    private readonly Option<string?> _levels = new("--levels")
    {
        Description = "The levels stayed on, if the walk passes some by.",
        HelpName = "N,N,...",
    };

    private readonly Option<double> _shortestStayS = new("--shortest-stay")
    {
        Description = "A shorter pause is a landing, not a floor.",
        HelpName = "SECONDS",
        DefaultValueFactory = _ => StayFinder.DefaultShortestStayS,
    };

    private readonly RecordingInput _input;
    private readonly HeightOptions _height;
    private readonly SiteTarget _target;

    public LearnSiteCommand()
        : base(
            "learn",
            "Measure floor heights from a walk that stays 10 s or more on each floor.",
            "aed site learn walk.csv --out site.json",
            "aed site learn phone-walk.zip --mount carried --levels 0,1,4 --site draft.json --out site.json")
    {
        Add(_site);
        Add(_floor);
        Add(_levels);
        Add(_shortestStayS);
        _height = new HeightOptions(this);
        _target = new SiteTarget(this);
        _input = new RecordingInput(this);
        SetAction(Run);
    }

    private static WalkPoint ToWalkPoint(ReplayRow row) => new(row.TimeS, row.HeightM, row.Activity switch
    {
        Activity.Still or Activity.Level => WalkMotion.Level,
        Activity.StairsUp or Activity.StairsDown => WalkMotion.Stairs,
        _ => WalkMotion.Riding,
    });

    private static int ParseLevel(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int level)
            && level is >= SiteReader.MinLevel and <= SiteReader.MaxLevel
            ? level
            : throw new UserException(
                $"'{text}' is not a level: those are whole numbers from {SiteReader.MinLevel} to {SiteReader.MaxLevel}.");

    private void Run(ParseResult parsed)
    {
        string path = _target.Path(parsed);
        var draft = parsed.GetValue(_site) is { } draftPath ? SiteFile.Load(draftPath) : null;
        int[]? levels = parsed.GetValue(_levels)?.Split(',').Select(ParseLevel).ToArray();
        int? startLevel = parsed.GetValue(_floor) is { } given ? ParseLevel($"{given}") : null;

        var stays = FindStays(parsed, path);
        var learnt = FloorLearner.Learn(stays, startLevel ?? 0, levels);
        if (startLevel is not null && learnt.Find(floor => floor.HeightM == 0) is { } start && start.Level != startLevel)
        {
            throw new UserException($"By --levels the walk starts on level {start.Level}, but --floor says {startLevel}.");
        }

        var site = draft is null
            ? LearntFloors.NewSite(Path.GetFileNameWithoutExtension(path), learnt)
            : LearntFloors.Into(draft, learnt);
        SiteFile.Save(site, path);
        SiteSummary.Write(parsed.InvocationConfiguration.Output, site);
        string measured = $"Levels measured: {string.Join(", ", learnt.Select(floor => floor.Level))}.";
        string others = site.Floors.Count > learnt.Count ? " The others are placed between or beyond them." : "";
        SiteSummary.WriteSaved(parsed.InvocationConfiguration.Error, path, [measured + others]);
    }

    private List<Stay> FindStays(ParseResult parsed, string outPath)
    {
        double shortestStayS = parsed.GetValue(_shortestStayS);
        if (shortestStayS is not >= 1)
        {
            throw new UserException($"{_shortestStayS.Name} must be at least 1 second.");
        }

        // Unanchored, so that the heights being corrected cannot pull the estimate.
        var tracker = _height.CreateTracker(parsed, site: null, floorLevel: null);
        var recording = _input.Open(parsed);
        AtomicFile.RequireApartFrom(outPath, recording.Paths);
        if (recording.IsFromPhone && _height.IsCalf(parsed))
        {
            throw new UserException($"{_input.Path(parsed)} comes from a phone. Add --mount carried.");
        }

        var samples = RecordingInput.WithProgress(recording.ReadSamples(), recording, parsed.InvocationConfiguration.Error);
        var stays = StayFinder.Find(Replayer.Run(samples, tracker).Select(ToWalkPoint), shortestStayS);
        return tracker.Estimate.IsBarometerMissing
            ? throw new UserException($"{_input.Path(parsed)} has no pressure readings to its end, and floor heights need them.")
            : stays;
    }
}
