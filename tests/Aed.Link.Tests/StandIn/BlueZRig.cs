using Aed.Bluetooth;

namespace Aed.Link.Tests.StandIn;

/// <summary>A private bus with the BlueZ stand-in on it, and the air that it hears.</summary>
internal sealed class BlueZRig : IAsyncDisposable
{
    private readonly PrivateBus _bus;

    private BlueZRig(PrivateBus bus) => _bus = bus;

    public LiveAir Live { get; } = new();

    public BlueZStandIn BlueZ { get; private set; }

    public string BusAddress => _bus.Address;

    public static async Task<BlueZRig> StartAsync(bool deniesBlueZ = false)
    {
        var rig = new BlueZRig(new PrivateBus(deniesBlueZ));
        await rig.StartBlueZAsync();
        return rig;
    }

    public async Task StartBlueZAsync() => BlueZ = await BlueZStandIn.StartAsync(BusAddress, Live.Air.RadioAt(default));

    public Task<IRadio> OpenRadioAsync(string adapter = null) => Radios.OpenAsync(new RadioChoice(adapter, BusAddress), default);

    public async ValueTask DisposeAsync()
    {
        await BlueZ.DisposeAsync();
        _bus.Dispose();
        Live.Dispose();
    }
}
