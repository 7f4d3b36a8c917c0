using System.Diagnostics;

namespace Aed.Link.Tests.StandIn;

/// <summary>A dbus-daemon of the test's own, on a socket in a temporary folder.</summary>
internal sealed class PrivateBus : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Process _daemon;

    /// <param name="deniesBlueZ">Refuses calls to BlueZ, as a system bus does for a user outside the bluetooth group.</param>
    public PrivateBus(bool deniesBlueZ = false)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "BlueZ is tested on Linux only.");
        string configuration = _folder.Write("bus.conf", $"""
            <busconfig>
              <listen>unix:path={_folder.PathOf("socket")}</listen>
              <auth>EXTERNAL</auth>
              <policy context="default">
                <allow own="*"/>
                <allow send_destination="*"/>
                <allow receive_sender="*"/>
                {(deniesBlueZ ? """<deny send_destination="org.bluez"/>""" : "")}
              </policy>
            </busconfig>
            """);
        _daemon =
            Process.Start(new ProcessStartInfo("dbus-daemon", [$"--config-file={configuration}", "--nofork", "--print-address"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            });

        // No address must never be taken to mean the system bus.
        Address = _daemon.StandardOutput.ReadLine() ?? throw new InvalidOperationException(_daemon.StandardError.ReadToEnd());
    }

    public string Address { get; }

    public void Dispose()
    {
        _daemon.Kill();
        _daemon.WaitForExit();
        _daemon.Dispose();
        _folder.Dispose();
    }
}
