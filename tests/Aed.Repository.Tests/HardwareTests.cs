using System.Text.RegularExpressions;
using System.Xml.Linq;
using Aed.Firmware.Drivers;

namespace Aed.Checks;

public sealed class HardwareTests
{
    private static readonly string[] FirmwarePins =
        [.. typeof(Pins).GetFields().Select(pin => $"{pin.Name} {pin.GetRawConstantValue()}").Order()];
    private static readonly string Manual = File.ReadAllText(Repository.PathOf("hardware/README.md"));

    [Fact]
    public void The_wiring_diagram_shows_the_firmwares_pins()
    {
        var labels = XDocument.Load(Repository.PathOf("hardware/wiring.svg")).Descendants()
            .Where(element => element.Attribute("data-pin") is not null);

        Assert.Equal(
            FirmwarePins, labels.Select(label => $"{label.Attribute("data-pin").Value} {label.Value.Split(' ')[1]}").Order());
    }

    [Fact]
    public void The_wiring_table_lists_the_firmwares_pins() => Assert.Equal(
        FirmwarePins,
        Regex.Matches(Manual, @"^\| ([A-Z]\w+) \| (\d+) \| [A-Z]", RegexOptions.Multiline)
            .Select(row => $"{row.Groups[1]} {row.Groups[2]}").Order());

    [Fact]
    public void The_battery_budget_adds_up()
    {
        var loads = Regex.Matches(Manual, @"\| ([\d.]+) \| ([\d.]+) \| (\d+) \|$", RegexOptions.Multiline)
            .Select(row => row.Groups.Values.Skip(1).Select(cell => double.Parse(cell.Value, null)).ToArray())
            .ToList();

        Assert.All(loads, load => Assert.Equal(load[0] * load[1], load[2], tolerance: 0.5));
        Assert.Contains($"| Total | | | {loads.Sum(load => load[2])} |", Manual);
    }
}
