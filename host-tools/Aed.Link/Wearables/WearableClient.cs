using System.Text;
using Aed.Common;
using Aed.Firmware.Protocol;
using Aed.Link.Access;

namespace Aed.Link.Wearables;

/// <summary>The device is no wearable, or speaks another version of the protocol.</summary>
internal sealed class UnsupportedWearableException(string message) : UserException(message);

/// <summary>
/// Speaks the wearable's protocol over one connection. Every call gives up, and the link with it, after a time-out.
/// </summary>
internal sealed class WearableClient : IAsyncDisposable
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PairTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ExchangeTimeout = TimeSpan.FromSeconds(10);

    private readonly IGattConnection _connection;
    private readonly TeamKey _teamKey;
    private readonly TimeProvider _time;
    private readonly SemaphoreSlim _commandTurn = new(1);
    private readonly SemaphoreSlim _uploadTurn = new(1);
    private volatile bool _isAbandoned;
    private bool _isPaired;
    private (CommandKey Key, long Token)? _nextSigning;

    private WearableClient(IGattConnection connection, TeamKey teamKey, TimeProvider time)
    {
        _connection = connection;
        _teamKey = teamKey;
        _time = time;
    }

    /// <summary>Names the wearable for good, whichever radio hears it.</summary>
    public string Id { get; private set; } = "";

    /// <summary>As last read.</summary>
    public InfoFrame Info { get; private set; } = new();

    /// <summary>As last seen.</summary>
    public Enrolment Enrolment { get; private set; }

    public bool IsClosed => _isAbandoned || _connection.Closed.IsCompleted;

    public int? RssiDbm => _connection.RssiDbm;

    /// <exception cref="UnsupportedWearableException">The message says why.</exception>
    public static async Task<WearableClient> ConnectAsync(
        IRadio radio, string address, TeamKey teamKey, TimeProvider time, CancellationToken cancellation)
    {
        IGattConnection? connection = null;
        await WithinAsync(
            ConnectTimeout, time, async limit => connection = await radio.ConnectAsync(address, limit), cancellation);
        var client = new WearableClient(connection!, teamKey, time);
        try
        {
            await client.IdentifyAsync(address, cancellation);
            return client;
        }
        catch
        {
            await client.DisposeAsync();
            throw;
        }
    }

    public async Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancellation)
    {
        byte[] value = [];
        await ExchangeAsync(
            ExchangeTimeout, async limit => value = await _connection.ReadAsync(characteristic, limit), cancellation);
        return value;
    }

    public async Task<InfoFrame> ReadInfoAsync(CancellationToken cancellation) =>
        Info = Require(InfoFrame.Decode(await ReadAsync(Gatt.Info, cancellation)));

    public async Task<ProgressFrame> ReadProgressAsync(CancellationToken cancellation) =>
        Require(ProgressFrame.Decode(await ReadAsync(Gatt.Progress, cancellation)));

    public async Task<StatusFrame> ReadStatusAsync(CancellationToken cancellation) =>
        Require(StatusFrame.Decode(await ReadAsync(Gatt.Status, cancellation)));

    /// <summary>The address of the site that it holds. Pairs first if need be.</summary>
    public async Task<string> ReadAddressAsync(CancellationToken cancellation)
    {
        await PairAsync(cancellation);
        return Encoding.UTF8.GetString(await ReadAsync(Gatt.SiteAddress, cancellation));
    }

    public Task SubscribeAsync(Guid characteristic, Action<byte[]> onNotification, CancellationToken cancellation) =>
        ExchangeAsync(ExchangeTimeout, limit => _connection.SubscribeAsync(characteristic, onNotification, limit), cancellation);

    public Task RequestHistoryAsync(HistoryRequest request, CancellationToken cancellation) =>
        WriteAsync(Gatt.History, request.Encode(), cancellation);

    /// <summary>Pairs first if need be, and enrols a wearable that has no key.</summary>
    /// <exception cref="GattRefusedException">See <see cref="Refusals"/>.</exception>
    public async Task SendAsync(ControlWrite command, CancellationToken cancellation)
    {
        await _commandTurn.WaitAsync(cancellation);
        bool reliesOnLastCommand = _nextSigning is not null;
        try
        {
            await WriteCommandAsync(command, cancellation);
        }
        catch (GattRefusedException refusal) when (reliesOnLastCommand && MayBeBadSignature(refusal))
        {
            // Another program on this computer has used the token, or the wearable has been made to forget its key.
            await WriteCommandAsync(command, cancellation);
        }
        finally
        {
            _commandTurn.Release();
        }
    }

    /// <summary>Uploads the site unless the wearable holds it already. Other commands may pass between its parts.</summary>
    public async Task GiveSiteAsync(SiteTable site, CancellationToken cancellation)
    {
        byte[] table = site.Encode();
        await _uploadTurn.WaitAsync(cancellation);
        try
        {
            if (Info.FloorCount > 0 && Info.SiteCrc == Bytes.Crc32(table, 0, table.Length))
            {
                return;
            }

            foreach (var part in ControlWrite.UploadSite(table))
            {
                await SendAsync(part, cancellation);
            }

            await ReadInfoAsync(cancellation);
        }
        finally
        {
            _uploadTurn.Release();
        }
    }

    public ValueTask DisposeAsync()
    {
        _isAbandoned = true;
        return _connection.DisposeAsync();
    }

    // Browsers give every refusal as "unlikely".
    private static bool MayBeBadSignature(GattRefusedException refusal) =>
        refusal.AttError is (byte)CommandResult.BadSignature or AttErrors.Unlikely;

    private static async Task WithinAsync(
        TimeSpan timeout, TimeProvider time, Func<CancellationToken, Task> operation, CancellationToken cancellation)
    {
        using var timer = new CancellationTokenSource(timeout, time);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timer.Token);
        try
        {
            await operation(limit.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new LinkLostException($"The wearable did not answer within {timeout.TotalSeconds} s.");
        }
    }

    private TFrame Require<TFrame>(TFrame? frame) => frame ?? throw new UnsupportedWearableException(
        $"Wearable {Id} sent a frame that is too short. Flash it with the firmware of this version of aed.");

    private async Task IdentifyAsync(string address, CancellationToken cancellation)
    {
        try
        {
            Id = Convert.ToHexString(await ReadAsync(Gatt.DeviceId, cancellation));
            byte[] info = await ReadAsync(Gatt.Info, cancellation);
            if (info is [var version and not Gatt.ProtocolVersion, ..])
            {
                throw new UnsupportedWearableException(
                    $"Wearable {Id} speaks protocol version {version}, and this aed speaks {Gatt.ProtocolVersion}. "
                    + "Update the older one.");
            }

            Info = Require(InfoFrame.Decode(info));
            await ReadAccessAsync(cancellation);
        }
        catch (GattRefusedException refusal) when (refusal.AttError == AttErrors.AttributeNotFound)
        {
            throw new UnsupportedWearableException($"{address} advertises as a wearable, but lacks its characteristics.");
        }
    }

    private async Task PairAsync(CancellationToken cancellation)
    {
        if (!_isPaired)
        {
            await ExchangeAsync(PairTimeout, _connection.PairAsync, cancellation);
            _isPaired = true;
        }
    }

    private async Task<(CommandKey? Key, long Token)> ReadAccessAsync(CancellationToken cancellation)
    {
        var access = Require(AccessFrame.Decode(await ReadAsync(Gatt.Access, cancellation)));
        var key = _teamKey.FindKeyOf(Id, access);
        Enrolment = (access.IsEnrolled, key) switch
        {
            (false, _) when _teamKey != TeamKey.None => Enrolment.Open,
            (_, null) => Enrolment.OtherTeam,
            _ => Enrolment.ThisTeam,
        };
        return (key, access.Token);
    }

    private async Task<(CommandKey Key, long Token)> GainAccessAsync(CancellationToken cancellation)
    {
        // Refused before pairing, because a stranger's bond could push out one of the team's.
        var (key, token) = await ReadAccessAsync(cancellation);
        if (Enrolment == Enrolment.OtherTeam)
        {
            throw new GattRefusedException((byte)CommandResult.BadSignature, "The wearable has another team's key.");
        }

        await PairAsync(cancellation);
        if (key is null)
        {
            key = _teamKey.NewKeyFor(Id);
            await WriteAsync(Gatt.Enrolment, key.Encode(), cancellation);
            Enrolment = Enrolment.ThisTeam;
        }

        return (key, token);
    }

    private async Task WriteCommandAsync(ControlWrite command, CancellationToken cancellation)
    {
        var (key, token) = _nextSigning ?? await GainAccessAsync(cancellation);

        // Unless the write is seen to succeed, only the wearable knows the next token.
        _nextSigning = null;
        await WriteAsync(Gatt.Control, key.Sign(command.Encode(), token), cancellation);
        _nextSigning = (key, token + 1);
    }

    private Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancellation) =>
        ExchangeAsync(ExchangeTimeout, limit => _connection.WriteAsync(characteristic, value, limit), cancellation);

    private async Task ExchangeAsync(TimeSpan timeout, Func<CancellationToken, Task> operation, CancellationToken cancellation)
    {
        if (IsClosed)
        {
            throw new LinkLostException("The link has dropped.");
        }

        try
        {
            await WithinAsync(timeout, _time, operation, cancellation);
        }
        catch (LinkLostException)
        {
            _isAbandoned = true;
            throw;
        }
    }
}
