using System.Security.Cryptography;
using Aed.Common;

namespace Aed.Station.Storage;

/// <summary>One writer's hold on a data folder, with some disk space set aside for the day it fills.</summary>
internal sealed class DataFolder : IDisposable
{
    private const int ReserveBytes = 2 << 20;

    private readonly FileStream _lockFile;
    private readonly string _reservePath;

    public DataFolder(string path)
    {
        if (File.Exists(path))
        {
            throw new UserException($"{path} is a file. --data names the folder that holds the log.");
        }

        OwnerOnly.CreateFolder(path);
        _reservePath = Path.Combine(path, "aed.reserve");
        string lockPath = Path.Combine(path, "aed.lock");
        try
        {
            _lockFile = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException problem) when (File.Exists(lockPath))
        {
            throw new UserException($"Another aed is writing to {path}. Stop it, or name another folder with --data.", problem);
        }
    }

    /// <summary>Sets the reserve aside, if there is room for it twice over, so that the log has room too.</summary>
    public bool TryReserve()
    {
        if (new FileInfo(_reservePath) is { Exists: true, Length: ReserveBytes })
        {
            return true;
        }

        try
        {
            if (new DriveInfo(Path.GetDirectoryName(Path.GetFullPath(_reservePath))!).AvailableFreeSpace < 2 * ReserveBytes)
            {
                return false;
            }

            // Random, because a compressing file system would store zeros in no space at all.
            File.WriteAllBytes(_reservePath, RandomNumberGenerator.GetBytes(ReserveBytes));
            return true;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            ReleaseReserve();
            return false;
        }
    }

    public void ReleaseReserve()
    {
        try
        {
            File.Delete(_reservePath);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // The disk has gone or is read-only, which the writer is about to report.
        }
    }

    public void Dispose() => _lockFile.Dispose();
}
