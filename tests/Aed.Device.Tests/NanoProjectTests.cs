using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Aed.Firmware.Application;
using TestMethod = nanoFramework.TestFramework.TestMethodAttribute;

namespace Aed.Device.Tests;

/// <summary>The two nanoFramework projects, which `dotnet build` cannot load.</summary>
public sealed class NanoProjectTests
{
    private const string Firmware = "firmware/AedFirmware.nfproj";
    private const string OnDeviceTests = "tests/Aed.Firmware.NanoTests/NFUnitTest.nfproj";

    public static TheoryData<string> OnDeviceCases => [.. Cases().Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(OnDeviceCases))]
    public void On_device_case_passes_on_the_host(string name)
    {
        var method = Cases().Single(method => method.Name == name);
        method.CreateDelegate<Action>(Activator.CreateInstance(method.DeclaringType!))();
    }

    [Fact]
    public void The_firmware_project_lists_every_source()
    {
        string folder = Repository.PathOf("firmware");
        var sources = Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace('/', '\\'))
            .Where(path => path.Split('\\')[0] is not ("bin" or "obj" or "packages"))
            .ToList();
        var patterns = Elements(Firmware, "Compile").Select(item => ToRegex(item.Attribute("Include")!.Value)).ToList();

        Assert.DoesNotContain(sources, source => patterns.Count(pattern => pattern.IsMatch(source)) != 1);
        Assert.DoesNotContain(patterns, pattern => !sources.Any(pattern.IsMatch));
    }

    [Theory]
    [InlineData(Firmware)]
    [InlineData(OnDeviceTests)]
    public void References_and_packages_name_the_same_versions(string project)
    {
        var referenced = Elements(project, "HintPath").Select(path => path.Value.Split('\\')[1]).Distinct();
        var restored = Elements(Path.Combine(Path.GetDirectoryName(project)!, "packages.config"), "package")
            .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}");

        Assert.Equal(restored.Order(), referenced.Order());
    }

    [Fact]
    public void The_firmware_reports_the_version_of_the_release() =>
        Assert.Equal(GattServer.FirmwareVersion, Elements("Directory.Build.props", "Version").Single().Value);

    private static IEnumerable<MethodInfo> Cases() =>
        typeof(NanoProjectTests).Assembly.GetTypes()
            .SelectMany(type => type.GetMethods())
            .Where(method => method.IsDefined(typeof(TestMethod)));

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Repository.PathOf(file)).Descendants().Where(element => element.Name.LocalName == name);

    private static Regex ToRegex(string include) =>
        new("^" + Regex.Escape(include).Replace(@"\*\*\\", @"(.*\\)?").Replace(@"\*", @"[^\\]*") + "$");
}
