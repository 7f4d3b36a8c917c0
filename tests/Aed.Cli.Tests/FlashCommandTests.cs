namespace Aed.Cli.Tests;

public sealed class FlashCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_missing_nanoff_says_what_to_install()
    {
        var run = await AedRun.Of("flash", "--nanoff", _folder.PathOf("absent"));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("dotnet tool install -g nanoff", run.Error);
    }

    [SkippableFact]
    public async Task The_runtime_is_flashed_and_then_the_image()
    {
        string image = _folder.Write("my image.bin", "NFMRK1");

        var run = await AedRun.Of(
            "flash", "--nanoff", FakeNanoff(0), "--port", "COM5", "--image", image, "--runtime-version", "1.17.0.1");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(
            ["--update|--target|ESP32_BLE_REV0|--serialport|COM5|--fwversion|1.17.0.1|",
                $"--nanodevice|--deploy|--serialport|COM5|--image|{image}|"],
            File.ReadAllLines(_folder.PathOf("calls")));
    }

    [SkippableFact]
    public async Task A_failed_step_stops_the_flashing()
    {
        var run =
            await AedRun.Of("flash", "--nanoff", FakeNanoff(7), "--port", "COM5", "--image", _folder.Write("a.bin", "NFMRK1"));

        Assert.Contains("exit code 7", run.Error);
        Assert.Single(File.ReadAllLines(_folder.PathOf("calls")));
    }

    [SkippableFact]
    public async Task A_wrong_file_never_reaches_the_board()
    {
        var run = await AedRun.Of("flash", "--nanoff", FakeNanoff(0), "--port", "COM5", "--image", _folder.Write("a.bin", "MZ"));

        Assert.Contains("not a nanoFramework deployment image", run.Error);
        Assert.False(File.Exists(_folder.PathOf("calls")));
    }

    [SkippableTheory]
    [InlineData("1.15.0.8")]
    [InlineData("latest")]
    public async Task A_runtime_that_cannot_run_the_firmware_never_reaches_the_board(string version)
    {
        string image = _folder.Write("a.bin", "NFMRK1");

        var run = await AedRun.Of(
            "flash", "--nanoff", FakeNanoff(0), "--port", "COM5", "--image", image, "--runtime-version", version);

        Assert.Contains("from 1.17 on", run.Error);
        Assert.False(File.Exists(_folder.PathOf("calls")));
    }

    private string FakeNanoff(int exitCode)
    {
        Skip.If(OperatingSystem.IsWindows(), "The stand-in for nanoff is a shell script.");
        string path = _folder.Write(
            "nanoff", $"#!/bin/sh\n(printf '%s|' \"$@\"; echo) >> '{_folder.PathOf("calls")}'\nexit {exitCode}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        return path;
    }
}
