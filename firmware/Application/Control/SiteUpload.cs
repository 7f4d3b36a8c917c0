using System;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>Gathers the parts of a site table, and hands it over only when it is whole and valid.</summary>
internal sealed class SiteUpload(Locator locator)
{
    private byte[]? _table;
    private int _received;

    public CommandResult Begin(int size)
    {
        if (size == 0 || size > SiteTable.MaxSize)
        {
            return CommandResult.Malformed;
        }

        _table = new byte[size];
        _received = 0;
        return CommandResult.Accepted;
    }

    /// <summary>The arguments are the offset, in two bytes, and the part.</summary>
    public CommandResult Add(byte[] arguments)
    {
        int size = arguments.Length - 2;
        if (_table == null || Bytes.Read(arguments, 0, 2) != _received || _received + size > _table.Length)
        {
            return CommandResult.BadUpload;
        }

        Array.Copy(arguments, 2, _table, _received, size);
        _received += size;
        return CommandResult.Accepted;
    }

    public CommandResult Commit(int crc)
    {
        if (_table == null || _received != _table.Length || Bytes.Crc32(_table, 0, _received) != crc
            || SiteTable.Decode(_table) == null)
        {
            return CommandResult.BadUpload;
        }

        locator.SetSite(_table);
        Abandon();
        return CommandResult.Accepted;
    }

    public void Abandon() => _table = null;
}
