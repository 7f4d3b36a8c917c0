using Aed.DeviceCheck;
using Aed.DeviceCheck.Loading;

namespace Aed.Checks;

public sealed class LoadCheckTests
{
    private static readonly Lazy<IReadOnlyList<string>> ProblemsHere =
        new(() => LoadCheck.Problems(DeviceBuild.Read(typeof(LoadCheckTests).Assembly.Location)));

    [Fact]
    public void The_device_can_load_the_portable_firmware()
    {
        using var firmware = DeviceBuild.ReadFirmware();

        Assert.Equal(
            "mscorlib 1.17.11.0", string.Join(", ", firmware.AssemblyReferences.Select(name => $"{name.Name} {name.Version}")));
        Assert.Contains(firmware.Types, type => type.Name == "AltitudeEstimator");
        Assert.Empty(LoadCheck.Problems(firmware));
    }

    [Theory]
    [InlineData(nameof(Unloadable.Generic), "is generic")]
    [InlineData(nameof(Unloadable.Grid), "is a multidimensional array")]
    [InlineData(nameof(Unloadable.MissingType), "CoreLibrary has no System.MathF")]
    [InlineData(nameof(Unloadable.MissingMember), "CoreLibrary has no System.Boolean System.String::IsNullOrWhiteSpace")]
    public void What_the_device_cannot_load_is_named(string method, string problem) =>
        Assert.Contains(ProblemsHere.Value, line => line.Contains($"Unloadable.{method}: ") && line.Contains(problem));

    internal static class Unloadable
    {
        public static T Generic<T>(T value) => value;

        public static int Grid(int[,] grid) => grid[0, 0];

        public static float MissingType(float value) => MathF.Sqrt(value);

        public static bool MissingMember(string text) => string.IsNullOrWhiteSpace(text);
    }
}
