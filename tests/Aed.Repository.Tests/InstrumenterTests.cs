using System.Runtime.Loader;
using Aed.DeviceCheck.Budget;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Aed.Checks;

public sealed class InstrumenterTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_loop_is_counted_instruction_by_instruction(int passes)
    {
        var countDown = InstrumentedCountDown();
        IlCounter.Reset();
        IlCounter.IsCounting = true;

        countDown(passes);

        Assert.Equal(new Cost(Instructions: (8 * passes) + 1, Calls: passes, Allocations: passes), IlCounter.Total);
    }

    [Fact]
    public void Objects_are_sized_in_blocks_of_twelve_bytes()
    {
        Assert.Equal(24 + 108, DeviceHeap.BytesOf(new short[50]));
        Assert.Equal(24 + 36, DeviceHeap.BytesOf(new object[3]));
        Assert.Equal(36, DeviceHeap.BytesOf(Tuple.Create(1, 2.0)));
    }

    // do { new object(); } while (--n != 0); return;
    private static Action<int> InstrumentedCountDown()
    {
        using var assembly = AssemblyDefinition.CreateAssembly(
            new AssemblyNameDefinition("Aed.Firmware", new Version(1, 0)), "loop", ModuleKind.Dll);
        var module = assembly.MainModule;
        var type = new TypeDefinition("", "Loop", TypeAttributes.Public, module.TypeSystem.Object);
        var method = new MethodDefinition("Run", MethodAttributes.Public | MethodAttributes.Static, module.TypeSystem.Void);
        method.Parameters.Add(new ParameterDefinition(module.TypeSystem.Int32));
        module.Types.Add(type);
        type.Methods.Add(method);
        var il = method.Body.GetILProcessor();
        il.Emit(OpCodes.Newobj, module.ImportReference(typeof(object).GetConstructor([])));
        il.Emit(OpCodes.Pop);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Starg_S, method.Parameters[0]);
        il.Emit(OpCodes.Brtrue_S, method.Body.Instructions[0]);
        il.Emit(OpCodes.Ret);

        Instrumenter.Instrument([type]);
        using var image = new MemoryStream();
        assembly.Write(image);
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image).GetType("Loop").GetMethod("Run").CreateDelegate<Action<int>>();
    }
}
