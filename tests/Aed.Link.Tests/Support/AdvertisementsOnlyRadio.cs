namespace Aed.Link.Tests;

/// <summary>A radio that, like BlueZ and WinRT, measures the signal of advertisements but not of links.</summary>
internal sealed class AdvertisementsOnlyRadio(IRadio radio) : IRadio
{
    public int Connections { get; private set; }

    public IAsyncEnumerable<Sighting> ScanAsync(CancellationToken cancellation) => radio.ScanAsync(cancellation);

    public async Task<IGattConnection> ConnectAsync(string address, CancellationToken cancellation)
    {
        var connection = new Connection(await radio.ConnectAsync(address, cancellation));
        Connections++;
        return connection;
    }

    public Task<IAsyncDisposable> AdvertiseAsync(byte[] advertisingData, CancellationToken cancellation) =>
        radio.AdvertiseAsync(advertisingData, cancellation);

    public ValueTask DisposeAsync() => radio.DisposeAsync();

    private sealed class Connection(IGattConnection link) : IGattConnection
    {
        public Task Closed => link.Closed;

        public int? RssiDbm => null;

        public Task PairAsync(CancellationToken cancellation) => link.PairAsync(cancellation);

        public Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancellation) =>
            link.ReadAsync(characteristic, cancellation);

        public Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancellation) =>
            link.WriteAsync(characteristic, value, cancellation);

        public Task SubscribeAsync(Guid characteristic, Action<byte[]> onNotification, CancellationToken cancellation) =>
            link.SubscribeAsync(characteristic, onNotification, cancellation);

        public ValueTask DisposeAsync() => link.DisposeAsync();
    }
}
