using System.Diagnostics;
using Aed.Gateway.Relaying;
using Aed.Gateway.Wire;
using Aed.Link;
using Aed.Link.Tests.StandIn;

namespace Aed.Integrations.Tests;

/// <summary>The real `aed gateway` as a process, given a simulated radio by a stand-in for BlueZ on a private bus.</summary>
internal sealed class GatewayProcess : IAsyncDisposable
{
    private readonly PrivateBus _bus;
    private readonly BlueZStandIn _bluez;
    private readonly string _spool;
    private readonly string[] _arguments;
    private Process? _process;

    private GatewayProcess(PrivateBus bus, BlueZStandIn bluez, string spool, string[] arguments)
    {
        (_bus, _bluez, _spool) = (bus, bluez, spool);
        string tool = Path.Combine(AppContext.BaseDirectory, "aed.dll");
        _arguments = [tool, "gateway", "--dbus", bus.Address, "--spool", spool, .. arguments];
        Start();
    }

    public static async Task<GatewayProcess> StartAsync(IRadio radio, string spool, params string[] arguments)
    {
        var bus = new PrivateBus();
        return new GatewayProcess(bus, await BlueZStandIn.StartAsync(bus.Address, radio), spool, arguments);
    }

    public void Start()
    {
        _process = Process.Start(new ProcessStartInfo("dotnet", _arguments) { RedirectStandardError = true })!;
        _process.BeginErrorReadLine();
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    /// <summary>Read from its files, so it works while the broker is down.</summary>
    public List<Reading> SpooledReadings() => !Directory.Exists(_spool) ? [] : [.. Directory.GetFiles(_spool, "*.batches")
        .SelectMany(file => SpoolLine.DecodeAll(File.ReadAllBytes(file), out _))
        .SelectMany(batch => WireJson.Decode<List<Reading>>(batch.Json))];

    public async ValueTask DisposeAsync()
    {
        Kill();
        await _bluez.DisposeAsync();
        _bus.Dispose();
    }
}
