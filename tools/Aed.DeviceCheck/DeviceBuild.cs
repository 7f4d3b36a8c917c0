using Mono.Cecil;

namespace Aed.DeviceCheck;

/// <summary>The portable firmware as compiled against nanoFramework's CoreLibrary.</summary>
internal static class DeviceBuild
{
    public static ModuleDefinition ReadFirmware() => Read(PathOf("firmware.il"));

    /// <summary>Reads any assembly so that CoreLibrary is the only reference that resolves.</summary>
    public static ModuleDefinition Read(string path) =>
        ModuleDefinition.ReadModule(path, new ReaderParameters { InMemory = true, AssemblyResolver = new CoreLibraryResolver() });

    // Not named .dll, so that nothing takes them for assemblies of this program.
    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "device", name);

    private sealed class CoreLibraryResolver : IAssemblyResolver
    {
        private readonly AssemblyDefinition _coreLibrary = AssemblyDefinition.ReadAssembly(
            PathOf("mscorlib.il"), new ReaderParameters { InMemory = true });

        public AssemblyDefinition Resolve(AssemblyNameReference name) => _coreLibrary;

        public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => _coreLibrary;

        public void Dispose() => _coreLibrary.Dispose();
    }
}
