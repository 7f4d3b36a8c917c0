using Aed.Link;
using Windows.Devices.Bluetooth;
using Windows.Devices.Radios;

namespace Aed.Bluetooth.Windows;

/// <summary>The plug-in's entry point, which <see cref="WindowsPlugIn"/> finds by name.</summary>
internal sealed class WindowsRadioFactory : IRadioFactory
{
    public async Task<IRadio> OpenAsync(CancellationToken cancellation)
    {
        var adapter = await BluetoothAdapter.GetDefaultAsync().AsTask(cancellation);
        if (adapter is not { IsLowEnergySupported: true, IsCentralRoleSupported: true })
        {
            throw WindowsProblems.For(BluetoothError.NotSupported);
        }

        // The radio is null when the process's architecture differs from the system's; a scan then reports its state.
        var radio = await adapter.GetRadioAsync().AsTask(cancellation);
        return radio is { State: RadioState.Off or RadioState.Disabled }
            ? throw WindowsProblems.For(BluetoothError.RadioNotAvailable)
            : new WindowsRadio();
    }
}
