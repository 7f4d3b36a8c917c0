using System.Numerics;
using Aed.Emulation;
using Aed.Link.Access;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Aed.Sites;
using Microsoft.Extensions.Time.Testing;

namespace Aed.Link.Tests;

/// <summary>The firmware on simulated legs, in a building of four floors, in simulated time on the test's own thread.</summary>
internal sealed class Building : IDisposable
{
    public const double StoreyM = 3.2;

    private readonly List<Host> _hosts = [];

    public static Site Site { get; } = new()
    {
        Name = "Drill tower",
        Floors = [.. Enumerable.Range(0, 4)
            .Select(level => new Floor { Level = level, HeightM = level * StoreyM, Landings = 1 + (level % 2) })],
        Address = new CivicAddress { HouseNumber = "1", Street = "Übungsweg", City = "Hamburg" },
        Position = new GeoPoint(53.5, 10),
    };

    public static Site OtherSite { get; } = Site with { Name = "Depot", Position = new GeoPoint(53.6, 10) };

    public static TeamKey OtherKey { get; } = new(new byte[TeamKey.Size]);

    public FakeTimeProvider Time { get; } = new();

    public SimulatedAir Air { get; } = new() { SlabHeightsM = [.. Site.Floors.Select(floor => floor.HeightM)] };

    public static Vector3 Desk(int level, float eastM = 0) => new(eastM, 1, (float)(level * StoreyM) + 0.8f);

    public static Route From(int level, double eastM = 0) => new(eastM, 0, level * StoreyM);

    public VirtualWearable Add(Route route)
    {
        int number = Air.Wearables.Count + 1;
        return Air.Add(new VirtualWearable(number, new Simulator(route, new SimulationSettings(number))));
    }

    public Host HostAt(Vector3 position, RadioSourceOptions options = null) => HostOn(Air.RadioAt(position), options);

    public Host HostOn(IRadio radio, RadioSourceOptions options = null)
    {
        _hosts.Add(new Host(radio, Time, options));
        return _hosts[^1];
    }

    /// <summary>Has a passing host tell the wearable where it is, rightly or not.</summary>
    public void Anchor(VirtualWearable wearable, Site site, int level)
    {
        Run(0.1);
        using var host = new Host(Air.RadioAt(wearable.Position), Time, new() { Wearables = [wearable.Id] });
        Run(3);
        Assert.Equal(CommandOutcome.Accepted, host.Send(wearable.Id, new AnchorCommand(site, level)));
    }

    public void Run(double seconds) => Inline.Run(() =>
    {
        for (var left = TimeSpan.FromSeconds(seconds); left > TimeSpan.Zero; left -= VirtualWearable.StepInterval)
        {
            Time.Advance(VirtualWearable.StepInterval);
            Air.Advance(VirtualWearable.StepInterval);
        }
    });

    public void Dispose()
    {
        _hosts.ForEach(host => host.Dispose());
        Air.Dispose();
    }
}
