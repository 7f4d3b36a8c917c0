using Aed.Common;

namespace Aed.Link;

/// <summary>A Bluetooth LE adapter: BlueZ, WinRT, a browser's, or the simulator's.</summary>
internal interface IRadio : IAsyncDisposable
{
    /// <summary>Reports wearables' advertisements until cancelled.</summary>
    IAsyncEnumerable<Sighting> ScanAsync(CancellationToken cancellation);

    /// <exception cref="LinkLostException">The wearable is out of reach.</exception>
    Task<IGattConnection> ConnectAsync(string address, CancellationToken cancellation);

    /// <summary>Broadcasts these advertising structures (length, type, data) until the result is disposed.</summary>
    Task<IAsyncDisposable> AdvertiseAsync(byte[] advertisingData, CancellationToken cancellation);
}

/// <summary>What <see cref="IRadio.AdvertiseAsync"/> returns on an adapter that can end a broadcast by itself.</summary>
internal interface IBroadcast : IAsyncDisposable
{
    /// <summary>Completes if the adapter is switched off or unplugged.</summary>
    Task Stopped { get; }
}

internal sealed record Sighting(string Address, string? Name, int? RssiDbm);

/// <summary>An open link to one wearable. Every call throws <see cref="LinkLostException"/> once it has dropped.</summary>
internal interface IGattConnection : IAsyncDisposable
{
    /// <summary>Completes when the link drops.</summary>
    Task Closed { get; }

    /// <summary>The latest signal strength, where the adapter reports one.</summary>
    int? RssiDbm { get; }

    /// <summary>Bonds and encrypts, unless that is already so.</summary>
    Task PairAsync(CancellationToken cancellation);

    Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancellation);

    /// <exception cref="GattRefusedException">The wearable answered with an error.</exception>
    Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancellation);

    Task SubscribeAsync(Guid characteristic, Action<byte[]> onNotification, CancellationToken cancellation);
}

internal class LinkLostException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The wearable no longer knows this computer's bond, so the radio has dropped it. The next link pairs afresh.</summary>
internal sealed class BondLostException(Exception? cause = null)
    : LinkLostException("The wearable had lost its bond, so this computer dropped its own.", cause);

internal sealed class GattRefusedException(byte attError, string message) : Exception(message)
{
    public byte AttError { get; } = attError;

    public static GattRefusedException NoSuchCharacteristic(Guid characteristic) =>
        new(AttErrors.AttributeNotFound, $"The wearable has no characteristic {characteristic}.");
}

/// <summary>The adapter is missing, off or forbidden. The message says what to do.</summary>
internal sealed class RadioUnavailableException(string message, Exception? cause = null) : UserException(message, cause);
