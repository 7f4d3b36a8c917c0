using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Aed.Firmware.Application;
using Mono.Cecil;

namespace Aed.DeviceCheck.Budget;

/// <summary>
/// A second copy of this program, in which the instrumented device build stands in for the host's Aed.Firmware.
/// </summary>
internal sealed class InstrumentedFirmware : AssemblyLoadContext
{
    private readonly Assembly _firmware;
    private readonly IReadOnlyList<string> _methodNames;

    public InstrumentedFirmware()
    {
        var hostBuild = typeof(DeviceLoop).Assembly;
        using var module = DeviceBuild.ReadFirmware();
        _methodNames = Instrumenter.Instrument(module.GetTypes());
        module.Assembly.Name.Name = hostBuild.GetName().Name;
        module.Assembly.Name.Version = hostBuild.GetName().Version;
        var makeFriend = module.ImportReference(typeof(InternalsVisibleToAttribute).GetConstructor([typeof(string)]));
        foreach (var friend in hostBuild.GetCustomAttributes<InternalsVisibleToAttribute>())
        {
            var friendName = new CustomAttributeArgument(module.TypeSystem.String, friend.AssemblyName);
            module.Assembly.CustomAttributes.Add(new CustomAttribute(makeFriend) { ConstructorArguments = { friendName } });
        }

        using var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        _firmware = LoadFromStream(image);
    }

    /// <summary>Runs <see cref="BudgetReport.Write"/> in the copy.</summary>
    public bool WriteReport(string? recordingPath, TextWriter output) =>
        LoadFromAssemblyName(typeof(BudgetReport).Assembly.GetName())
        .GetType(typeof(BudgetReport).FullName!)!
        .GetMethod(nameof(BudgetReport.Write))!
        .CreateDelegate<Func<string?, IReadOnlyList<string>, TextWriter, bool>>()(recordingPath, _methodNames, output);

    protected override Assembly? Load(AssemblyName assemblyName) => assemblyName.Name switch
    {
        var name when name == _firmware.GetName().Name => _firmware,
        ['A', 'e', 'd', '.', ..] name => LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, $"{name}.dll")),
        _ => null,
    };
}
