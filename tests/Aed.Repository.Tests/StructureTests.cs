using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Aed.Checks;

/// <summary>Holds the code to the picture in docs/architecture.md.</summary>
public sealed class StructureTests
{
    // A project may refer only to those in earlier rows.
    private static readonly string[][] HostLayers =
    [
        ["Common", "Firmware"],
        ["Recordings", "Sites"],
        ["Simulation", "Replay", "Link"],
        ["Carried", "Tracking", "Bluetooth", "Emulation", "Gateway"],
        ["Dispatch"],
        ["Station", "Bluetooth.Windows"],
        ["Cli"],
    ];

    private static readonly Dictionary<string, string[]> References = Directory
        .GetFiles(Repository.PathOf(
            "host-tools"), "*.csproj", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 })
        .ToDictionary(ShortName, path => XDocument.Load(path).Descendants("ProjectReference")
        .Select(each => ShortName(each.Attribute("Include").Value)).ToArray());

    [Fact]
    public void Host_projects_depend_one_way()
    {
        static int LayerOf(string project) => Array.FindIndex(HostLayers, layer => layer.Contains(project));

        Assert.Equal(HostLayers.SelectMany(layer => layer).Order(), References.Keys.Order());
        Assert.Empty(References.SelectMany(project => project.Value.Where(used => LayerOf(used) >= LayerOf(project.Key))
            .Select(used => $"{project.Key} uses {used}")));
    }

    [Theory]
    [InlineData("Simulation", "Firmware")]
    [InlineData("Station", "Emulation")]
    [InlineData("Station", "Bluetooth")]
    [InlineData("Firmware", "Common")]
    public void These_never_meet(string project, string stranger) => Assert.DoesNotContain(stranger, Reachable(project));

    // Dispatch shares the gateway's MQTT client, so the reference is there, but the station must not use it.
    [Fact]
    public void The_station_does_not_know_gateways() =>
        Assert.DoesNotContain(Sources("host-tools/Aed.Station"), path => File.ReadAllText(path).Contains("Aed.Gateway"));

    [Theory]
    [InlineData("Estimation", "")]
    [InlineData("Protocol", "Estimation")]
    [InlineData("Drivers", "Estimation Protocol")]
    [InlineData("Application", "Estimation Protocol Drivers")]
    public void Firmware_folders_depend_one_way(string folder, string mayUse)
    {
        var used = Sources($"firmware/{folder}").SelectMany(path =>
            Regex.Matches(File.ReadAllText(path), @"(?<!/)\bAed\.(?:Firmware\.)?(\w+)")).Select(name => name.Groups[1].Value);

        Assert.Equal([folder], used.Except(mayUse.Split(' ')));
    }

    [Fact]
    public void Only_the_board_folder_touches_hardware_packages() => Assert.Equal(
        ["Board", "firmware"],
        Sources("firmware")
            .Where(path =>
                Regex.IsMatch(File.ReadAllText(path), @"^using (nanoFramework|Iot|System\.Device)", RegexOptions.Multiline))
            .Select(path => Path.GetFileName(Path.GetDirectoryName(path)))
            .Distinct()
            .Order(StringComparer.Ordinal));

    [Fact]
    public void No_class_is_public() => Assert.DoesNotContain(
        Sources("firmware").Concat(Sources("host-tools")),
        path => Regex.IsMatch(File.ReadAllText(path), "^public ", RegexOptions.Multiline));

    private static string ShortName(string path) => Path.GetFileNameWithoutExtension(path.Replace('\\', '/'))["Aed.".Length..];

    private static IEnumerable<string> Reachable(string project) =>
        References[project].SelectMany(used => Reachable(used).Append(used));

    private static IEnumerable<string> Sources(string folder) =>
        Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories)
            .Where(path => !Regex.IsMatch(path, @"[/\\](obj|bin|packages)[/\\]"));
}
