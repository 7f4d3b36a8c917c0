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

    public CommandResult Add(byte[] part)
    {
        if (_table == null || _received + part.Length > _table.Length)
        {
            return CommandResult.BadUpload;
        }

        Array.Copy(part, 0, _table, _received, part.Length);
        _received += part.Length;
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
