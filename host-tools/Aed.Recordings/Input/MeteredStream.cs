using Aed.Common;

namespace Aed.Recordings.Input;

/// <summary>Counts the bytes read, and stops at a limit or at damaged compressed data.</summary>
internal sealed class MeteredStream(Stream content, IDisposable? owner, string name, long maxBytes) : Stream
{
    private long _bytesRead;

    /// <summary>The last four bytes read, as a little-endian number.</summary>
    public uint Trailer { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _bytesRead;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = content.Read(buffer);
        }
        catch (InvalidDataException problem)
        {
            throw new UserException($"{name}: the compressed data is damaged. Export or copy it again.", problem);
        }

        foreach (byte next in buffer[Math.Max(0, count - sizeof(uint))..count])
        {
            Trailer = (Trailer >> 8) | ((uint)next << 24);
        }

        _bytesRead += count;
        return _bytesRead <= maxBytes
            ? count
            : throw new UserException(
                $"{name} unpacks to over {maxBytes >> 20} MiB, far more than a recording of its size would. "
                + "If it is one, unpack it first.");
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        owner?.Dispose();
        base.Dispose(disposing);
    }
}
