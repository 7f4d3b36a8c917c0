using System.CommandLine;
using Aed.Cli.Commands.Integrations;
using Aed.Cli.Commands.Station;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Station;
using Aed.Station.Web;

namespace Aed.Cli.Commands.Demo;

internal sealed class DemoCommand : AedCommand
{
    private readonly Option<Profile?> _profile;
    private readonly PageOptions _page;
    private readonly DataOption _data;
    private readonly OutputOptions _outputs;

    public DemoCommand()
        : base(
            "demo",
            "Run the console on simulated wearers. It needs no hardware.",
            "aed demo",
            "aed demo --profile care --data demo-log")
    {
        _profile = this.AddProfile("Firefighters (the default), care-home residents, or a lab.");
        _page = new PageOptions(this);
        _data = new DataOption(this, "Keep the log in this folder. By default it is deleted at the end.");
        _outputs = new OutputOptions(this);
        SetAction(RunAsync);
    }

    /// <summary>A second demo takes a free port rather than fail, unless a port was asked for.</summary>
    private static async Task<StationHost> StartAsync(
        IWearerSource source, StationOptions options, int? port, CancellationToken cancellation)
    {
        try
        {
            return await StationHost.StartAsync(
                source, options with { Web = new WebOptions { Port = port ?? WebOptions.DefaultPort } }, cancellation);
        }
        catch (PortInUseException) when (port is null)
        {
            return await StartAsync(source, options, port: 0, cancellation);
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var scratch = Directory.CreateTempSubdirectory("aed-demo-");
        try
        {
            await PlayAsync(parsed, scratch.FullName, cancellation);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private async Task PlayAsync(ParseResult parsed, string scratchFolder, CancellationToken cancellation)
    {
        var terminal = new LiveTerminal(parsed.InvocationConfiguration);
        var profile = parsed.GetValue(_profile) ?? Profile.Fire;
        var site = DemoBuilding.Create(Path.Combine(scratchFolder, "site"));
        using var world = new DemoWorld(site, profile);
        await using var outputs = new OpenOutputs(_outputs.Open(parsed, site, TimeProvider.System, terminal.Say));
        var options = new StationOptions
        {
            DataFolder = _data.Given(parsed) ?? scratchFolder,
            Site = site,
            Profile = profile,
            IsSimulated = true,
            Outputs = outputs.All,
            Warn = terminal.Say,
        };
        var source = new RadioSource(world.Radio, options.Time, new RadioSourceOptions { Site = site, OnProblem = terminal.Say });
        await using var station = await StartAsync(source, options, _page.PortOf(parsed), cancellation);
        terminal.Say("SIMULATION: the real firmware on simulated legs, sensors and radio. Nobody here is real.");
        _page.Announce(parsed, station.Address!, terminal);

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task[] parts = [world.RunAsync(station, ending.Token), terminal.FollowAsync(station, ending.Token)];
        await Task.WhenAny(parts);
        await ending.CancelAsync();
        await Task.WhenAll(parts);
    }
}
