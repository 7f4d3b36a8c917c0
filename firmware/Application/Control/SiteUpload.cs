using System;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>Gathers the parts of a site table, and hands it over only when it is whole and valid.</summary>
internal sealed class SiteUpload(Locator locator)
{
    private byte[]? table;
    private int received;

    public CommandResult Begin(int size)
    {
        if (size == 0 || size > SiteTable.MaxSize)
        {
            return CommandResult.Malformed;
        }

        table = new byte[size];
        received = 0;
        return CommandResult.Accepted;
    }

    /// <summary>The arguments are the offset, in two bytes, and the part.</summary>
    public CommandResult Add(byte[] arguments)
    {
        int size = arguments.Length - 2;
        if (table == null || Bytes.Read(arguments, 0, 2) != received || received + size > table.Length)
        {
            return CommandResult.BadUpload;
        }

        Array.Copy(arguments, 2, table, received, size);
        received += size;
        return CommandResult.Accepted;
    }

    public CommandResult Commit(int crc)
    {
        if (table == null || received != table.Length || Bytes.Crc32(table, 0, received) != crc
            || SiteTable.Decode(table) == null)
        {
            return CommandResult.BadUpload;
        }

        locator.SetSite(table);
        Abandon();
        return CommandResult.Accepted;
    }

    public void Abandon() => table = null;
}
