using System;
using Aed.Firmware.Drivers;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>
/// Bytes that survive a loss of power at any moment. Saves alternate between two files, each a generation number, the
/// contents and a checksum, so a torn write leaves the save before it.
/// </summary>
internal sealed class FlashRecord(IFlash flash, string name)
{
    private const int GenerationSize = 4;
    private const int Overhead = GenerationSize + 4;

    private readonly string _evenFile = name + ".0";
    private readonly string _oddFile = name + ".1";
    private int _generation;

    /// <summary>A buffer for <see cref="Save"/>. Reusing one keeps saving free of allocation.</summary>
    public static byte[] NewBuffer(int contentsSize) => new byte[contentsSize + Overhead];

    /// <summary>The newest intact contents, or null.</summary>
    public byte[]? Load()
    {
        _generation = 0;
        byte[]? even = LoadIfNewer(_evenFile);
        return LoadIfNewer(_oddFile) ?? even;
    }

    public bool Save(byte[] contents, byte[] buffer)
    {
        int crcOffset = GenerationSize + contents.Length;
        Bytes.Write(buffer, 0, GenerationSize, _generation + 1);
        Array.Copy(contents, 0, buffer, GenerationSize, contents.Length);
        Bytes.Write(buffer, crcOffset, 4, Bytes.Crc32(buffer, 0, crcOffset));

        // After a failure the same file is written again, so the good one is never put at risk.
        bool isSaved = flash.Write(_generation % 2 == 0 ? _oddFile : _evenFile, buffer);
        _generation += isSaved ? 1 : 0;
        return isSaved;
    }

    private byte[]? LoadIfNewer(string file)
    {
        byte[]? stored = flash.Read(file);
        if (stored == null || stored.Length < Overhead)
        {
            return null;
        }

        var contents = new byte[stored.Length - Overhead];
        int crcOffset = GenerationSize + contents.Length;
        int storedGeneration = Bytes.Read(stored, 0, GenerationSize);
        if (storedGeneration <= _generation || Bytes.Read(stored, crcOffset, 4) != Bytes.Crc32(stored, 0, crcOffset))
        {
            return null;
        }

        _generation = storedGeneration;
        Array.Copy(stored, GenerationSize, contents, 0, contents.Length);
        return contents;
    }
}
