using System.Reflection;
using System.Runtime.Loader;
using Aed.Link;

namespace Aed.Bluetooth;

/// <summary>What Aed.Bluetooth.Windows offers to the tool.</summary>
internal interface IRadioFactory
{
    Task<IRadio> OpenAsync(CancellationToken cancellation);
}

/// <summary>
/// Loads the WinRT radio. It targets Windows, so the portable tool cannot refer to it, and carries it in a folder instead.
/// </summary>
internal static class WindowsPlugIn
{
    private const string AssemblyName = "Aed.Bluetooth.Windows";

    public static bool IsSupported => OperatingSystem.IsWindowsVersionAtLeast(10, 0, 19041);

    public static string InstalledFolder => Path.Combine(AppContext.BaseDirectory, "winrt");

    public static IRadioFactory Load(string folder)
    {
        if (!File.Exists(Path.Combine(folder, $"{AssemblyName}.dll")))
        {
            throw new RadioUnavailableException(
                $"Windows Bluetooth support is missing from {folder}. Install the aed tool again.");
        }

        AssemblyLoadContext.Default.Resolving += (context, name) =>
        {
            string path = Path.Combine(folder, $"{name.Name}.dll");
            return File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
        };
        var factory = Assembly.Load(AssemblyName).GetType($"{AssemblyName}.WindowsRadioFactory", throwOnError: true)!;
        return (IRadioFactory)Activator.CreateInstance(factory)!;
    }
}
