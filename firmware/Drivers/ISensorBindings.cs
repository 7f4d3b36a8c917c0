namespace Aed.Firmware.Drivers;

/// <summary>
/// The chips' official bindings. They block and cannot see a failed transfer, so they run only at boot and before sleep, and
/// our drivers check their work. Neither call throws.
/// </summary>
internal interface ISensorBindings
{
    /// <summary>Resets and configures the chip. False when it has no binding, or that failed.</summary>
    bool Start(int address, int chipId);

    void ArmWakeOnMotion();
}
