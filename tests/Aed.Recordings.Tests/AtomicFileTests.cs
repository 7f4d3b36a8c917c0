using System.Diagnostics;
using Aed.Common;

namespace Aed.Recordings.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void An_input_is_known_through_a_link_to_it_or_to_its_folder()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need privileges on Windows.");
        string walk = _folder.Write("walks/walk.csv", "kept");
        File.CreateSymbolicLink(_folder.PathOf("latest.csv"), walk);
        Directory.CreateSymbolicLink(_folder.PathOf("today"), "walks");

        Assert.Throws<UserException>(() => AtomicFile.RequireApartFrom(walk, [_folder.PathOf("latest.csv")]));
        Assert.Throws<UserException>(() => AtomicFile.RequireApartFrom(_folder.PathOf("today/walk.csv"), [walk]));
        AtomicFile.RequireApartFrom(_folder.Write("walks/other.csv", "old"), [walk]);
    }

    [SkippableFact]
    public void A_replaced_file_keeps_its_links_and_its_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            throw new SkipException("Unix permissions.");
        }

        string site = _folder.Write("site.json", "old");
        File.SetUnixFileMode(site, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(_folder.PathOf("current.json"), site);

        AtomicFile.WriteText(_folder.PathOf("current.json"), text => text.Write("new"));

        Assert.Equal("new", File.ReadAllText(site));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(site));
    }

    [SkippableFact]
    public async Task A_pipe_is_written_to_and_not_replaced()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs mkfifo.");
        string pipe = _folder.PathOf("pipe");
        using (var making = Process.Start("mkfifo", [pipe]))
        {
            await making.WaitForExitAsync();
        }

        using var reader = new FileStream(pipe, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);

        AtomicFile.WriteText(pipe, text => text.Write('x'));

        Assert.Equal(0, new FileInfo(pipe).Length);
        Assert.Equal('x', reader.ReadByte());
    }
}
