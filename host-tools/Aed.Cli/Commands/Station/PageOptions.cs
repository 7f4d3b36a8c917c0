using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using Aed.Common;
using Aed.Station.Web;

namespace Aed.Cli.Commands.Station;

/// <summary>Where the page is served, and whether it is opened.</summary>
internal sealed class PageOptions
{
    private readonly Option<int?> _port = new("--port")
    {
        Description = $"The page's port; 0 takes a free one. Default: {WebOptions.DefaultPort}.",
        HelpName = "N",
    };

    private readonly Option<bool> _noBrowser = new("--no-browser") { Description = "Do not open the page." };

    public PageOptions(Command command)
    {
        command.Add(_port);
        command.Add(_noBrowser);
    }

    public int? PortOf(ParseResult parsed) => parsed.GetValue(_port) switch
    {
        < IPEndPoint.MinPort or > IPEndPoint.MaxPort => throw new UserException(
            $"--port must be from 0 to {IPEndPoint.MaxPort}."),
        var port => port,
    };

    /// <summary>Prints the page's address and, unless told not to, opens it.</summary>
    public void Announce(ParseResult parsed, Uri address, LiveTerminal terminal)
    {
        bool isOnEveryAddress = address.Host is "0.0.0.0" or "[::]";
        var local = isOnEveryAddress ? new UriBuilder(address) { Host = "localhost" }.Uri : address;
        terminal.Say($"Console: {local}{(isOnEveryAddress ? " and this computer's other addresses" : "")} (Ctrl+C stops it)");
        bool isHeadless = OperatingSystem.IsLinux()
            && string.IsNullOrEmpty(
                Environment.GetEnvironmentVariable("DISPLAY") + Environment.GetEnvironmentVariable("WAYLAND_DISPLAY"));
        if (parsed.GetValue(_noBrowser) || isHeadless)
        {
            return;
        }

        try
        {
            Process.Start(new ProcessStartInfo(local.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Say("No browser could be started. Open that address yourself.");
        }
    }
}
