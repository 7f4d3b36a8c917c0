using System.Numerics;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Aed.Sites;
using Aed.Station;
using Aed.Station.State;

namespace Aed.Cli.Commands.Demo;

/// <summary>The demo's wearers, each a simulated leg with the real firmware on it, and the radio that hears them.</summary>
internal sealed class DemoWorld : IDisposable
{
    private const double FirstAnswerS = 3;

    private readonly SimulatedAir _air = new();
    private readonly Site _site;
    private readonly Profile _profile;
    private readonly List<Actor> _actors;

    public DemoWorld(Site site, Profile profile)
    {
        (_site, _profile) = (site, profile);

        // One radio stands in for a gateway on every floor.
        _air.SlabHeightsM = [.. site.Floors.Select(floor => floor.HeightM)];
        _air.Propagation = new Propagation { SlabLossDb = 0 };
        Radio = _air.RadioAt(
            new Vector3((float)DemoBuilding.LengthM / 2, (float)DemoBuilding.CorridorYM, (float)DemoBuilding.StoreyM));

        // Each profile has its own wearables, so that the demos can share a log.
        _actors = [.. DemoCast.For(profile).Select((role, index) => new Actor(role, number: (10 * (int)profile) + index + 1))];
        _actors.ForEach(actor => _air.Add(actor.Wearable));
    }

    public IRadio Radio { get; }

    public bool IsUnderWay => _actors.TrueForAll(actor => actor.IsUnderWay);

    /// <summary>Plays the demo on the station's clock until cancelled.</summary>
    public async Task RunAsync(StationHost station, CancellationToken cancellation)
    {
        foreach (var actor in _actors)
        {
            await station.Actions.ConfigureAsync(actor.Wearable.Id, actor.Role.Name, actor.Role.RestrictedFloors);
        }

        var startedAt = station.Options.Time.GetUtcNow();
        using var following = _air.Follow(station.Options.Time);
        using var cues = new PeriodicTimer(TimeSpan.FromMilliseconds(250), station.Options.Time);
        while (await cues.WaitForNextTickAsync(cancellation))
        {
            var snapshot = station.Situation.TakeSnapshot();
            foreach (var (index, actor) in _actors.Index())
            {
                actor.Wearable.IsShielded = actor.Wearable.Truth.Mark == DemoCast.OutOfReach;
                var heard = snapshot.Wearers.FirstOrDefault(wearer => wearer.Id == actor.Wearable.Id);
                if (heard is not null && heard.MeasuredAt > startedAt)
                {
                    await StartOffAsync(actor, station, isRecorded: index == 0 && _profile == Profile.Lab);
                    actor.AnswerEvacuation(heard, snapshot, afterS: FirstAnswerS + index);
                }
            }
        }
    }

    public void Dispose() => _air.Dispose();

    /// <summary>Anchors a wearer as a real console would, and only then lets them go.</summary>
    private async Task StartOffAsync(Actor actor, StationHost station, bool isRecorded)
    {
        if (actor.IsUnderWay)
        {
            return;
        }

        var outcome = actor.Role.Start == DemoBuilding.Doorway
            ? await station.Entrances.AnchorAsync(actor.Wearable.Id, _site, _site.Entrances[0])
            : await station.Actions.SetFloorAsync(actor.Wearable.Id, level: 0, by: null);
        await station.Actions.SetRecordingAsync(actor.Wearable.Id, isRecorded);
        actor.IsUnderWay = outcome == CommandOutcome.Accepted;
    }

    private sealed class Actor
    {
        private DateTimeOffset? _answeredOrderAt;
        private volatile bool _isUnderWay;

        public Actor(Role role, int number)
        {
            Role = role;
            var route = new Route(role.Start.XM, role.Start.YM, headingDeg: 90)
                .Then(walker => Enumerable.Repeat(new Route().Hold(0.25), int.MaxValue)
                    .TakeWhile(_ => !IsUnderWay)
                    .SelectMany(pause => pause.Expand(walker)))
                .Stand(1)
                .Forever(role.Lap);
            Wearable = new VirtualWearable(number, new Simulator(route, new SimulationSettings(Seed: number)));

            // A new boot number, or a log kept from an earlier demo would take these readings for ones that it has.
            var settings = Wearable.Firmware.Parts.Settings;
            settings.Boot = Random.Shared.Next(ushort.MaxValue);
            settings.Save();
            Wearable.Reboot();
        }

        public Role Role { get; }

        public VirtualWearable Wearable { get; }

        public bool IsUnderWay
        {
            get => _isUnderWay;
            set => _isUnderWay = value;
        }

        /// <summary>Presses the button once for each order: a second press would be a call for help.</summary>
        public void AnswerEvacuation(WearerView heard, Snapshot snapshot, double afterS)
        {
            var orderedAt = snapshot.Board!.EvacuationOrderedAt;
            if (heard.Evacuation == "delivered" && orderedAt != _answeredOrderAt
                && (snapshot.Now - orderedAt)?.TotalSeconds >= afterS && Wearable.Truth.Mark != DemoCast.Helpless)
            {
                _answeredOrderAt = orderedAt;
                Wearable.PressButton();
            }
        }
    }
}
