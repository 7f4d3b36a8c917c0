using System.Text.Json;
using Aed.Common;
using Aed.Gateway.Wire;

namespace Aed.Gateway.Relaying;

/// <summary>Claims a spool's folder for this process, and knows its format version and identity.</summary>
internal sealed class SpoolFolder : IDisposable
{
    private const int Version = 1;

    private readonly FileStream _claim;

    public SpoolFolder(string path)
    {
        if (File.Exists(path))
        {
            throw new UserException($"The spool must be a folder, and {path} is a file.");
        }

        OwnerOnly.CreateFolder(path);
        try
        {
            _claim = File.Open(Path.Combine(path, "spool.json"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException problem)
        {
            throw new UserException($"Cannot use the spool in {path}. Is another gateway using it? {problem.Message}", problem);
        }

        var header = ReadHeader() ?? WriteHeader();
        if (header.Version != Version)
        {
            _claim.Dispose();
            throw new UserException(
                $"The spool in {path} is version {header.Version}, and this aed reads {Version}. Update aed.");
        }

        Id = header.Id;
    }

    public Guid Id { get; }

    public void Dispose() => _claim.Dispose();

    private Header? ReadHeader()
    {
        try
        {
            using var content = new MemoryStream();
            _claim.CopyTo(content);
            return WireJson.Decode<Header>(content.ToArray());
        }
        catch (JsonException)
        {
            // Under a new identity consoles fetch everything again, so nothing is lost.
            return null;
        }
    }

    private Header WriteHeader()
    {
        var header = new Header(Version, Guid.NewGuid());
        _claim.SetLength(0);
        _claim.Write(WireJson.Encode(header));
        _claim.Flush(flushToDisk: true);
        return header;
    }

    private sealed record Header(int Version, Guid Id = default);
}
