using System.Security.Cryptography;
using Aed.Common;

namespace Aed.Link.Access;

/// <summary>A team key on disk: one line of a label, a version and the secret in hexadecimal.</summary>
internal static class TeamKeyFile
{
    private const string Label = "aed-team-key";
    private const string Version = "1";
    private const int LongestFileBytes = 1024;

    /// <summary>Makes the file if there is none, and says so.</summary>
    /// <exception cref="UserException">The file is no team key. It is left as it is.</exception>
    public static TeamKey Open(string path, Action<string> say)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new UserException($"The team key must be a file, and '{path}' is not one.");
        }

        if (!File.Exists(path) && TryCreate(Path.GetFullPath(path)))
        {
            say($"A new team key is in {path}. Keep a copy, and put it on every computer that commands the same wearables.");
        }

        return Read(path);
    }

    /// <summary>For a host that watches over wearers: hearing their alarms needs no key, and must not wait for one.</summary>
    public static TeamKey OpenOrDoWithout(string path, Action<string> say)
    {
        try
        {
            return Open(path, say);
        }
        catch (Exception problem) when (problem is UserException or IOException or UnauthorizedAccessException)
        {
            say($"Without its team key this computer only listens, and cannot order an evacuation. {problem.Message}");
            return TeamKey.None;
        }
    }

    private static TeamKey Read(string path)
    {
        string text = new FileInfo(path).Length is > 0 and <= LongestFileBytes ? File.ReadAllText(path) : "";
        return text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
        {
            [Label, Version, { Length: 2 * TeamKey.Size } digits] when digits.All(char.IsAsciiHexDigit) =>
                new TeamKey(Convert.FromHexString(digits)),
            [Label, not Version, _] => throw new UserException($"{path} is a team key of another version. Update aed."),
            _ => throw new UserException($"{path} is not a team key, or is damaged. Copy it again from a computer that has it."),
        };
    }

    // Moved into place whole, so that two programs which start together end up with the same key.
    private static bool TryCreate(string path)
    {
        var creation = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            creation.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        string draft = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            using (var file = new FileStream(draft, creation))
            using (var text = new StreamWriter(file))
            {
                text.Write($"{Label} {Version} {RandomNumberGenerator.GetHexString(2 * TeamKey.Size, lowercase: true)}\n");
                text.Flush();
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: false);
            return true;
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
