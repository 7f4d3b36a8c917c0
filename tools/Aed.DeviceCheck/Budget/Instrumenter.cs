using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Aed.DeviceCheck.Budget;

/// <summary>
/// Rewrites IL so that it tells <see cref="IlCounter"/> what it executes. Only the original instructions are counted.
/// </summary>
internal static class Instrumenter
{
    /// <returns>The methods' names, by the numbers that they report under.</returns>
    public static IReadOnlyList<string> Instrument(IEnumerable<TypeDefinition> types)
    {
        var methods = types.SelectMany(type => type.Methods).Where(method => method.HasBody).ToList();
        for (int number = 0; number < methods.Count; number++)
        {
            Instrument(methods[number].Body, number);
        }

        return [.. methods.Select(method => $"{method.DeclaringType.Name}.{method.Name}")];
    }

    private static void Instrument(MethodBody body, int number)
    {
        var module = body.Method.Module;
        var countBlock = module.ImportReference(typeof(IlCounter).GetMethod(nameof(IlCounter.Block)));
        var track = module.ImportReference(typeof(IlCounter).GetMethod(nameof(IlCounter.Track)));
        var il = body.GetILProcessor();
        body.SimplifyMacros();
        foreach (var block in Blocks(body))
        {
            // The interpreter keeps a struct on the heap, so each struct local is an allocation on entry.
            int structLocals = block[0] == body.Instructions[0] ? body.Variables.Count(local => IsStruct(local.VariableType)) : 0;
            int[] arguments = [number, block.Count, block.Count(IsCall), block.Count(IsAllocation) + structLocals];
            foreach (var maker in block.Where(MakesObject))
            {
                il.InsertAfter(maker, il.Create(OpCodes.Call, track));
                il.InsertAfter(maker, il.Create(OpCodes.Dup));
            }

            InsertAtStart(il, block[0],
                [.. arguments.Select(value => il.Create(OpCodes.Ldc_I4, value)), il.Create(OpCodes.Call, countBlock)]);
        }

        body.OptimizeMacros();
    }

    // Branches point at the first instruction, so it becomes a nop and its work moves behind the inserted code.
    private static void InsertAtStart(ILProcessor il, Instruction first, Instruction[] code)
    {
        var moved = il.Create(OpCodes.Nop);
        (moved.OpCode, moved.Operand, first.OpCode, first.Operand) = (first.OpCode, first.Operand, OpCodes.Nop, null);
        var last = first;
        foreach (var instruction in code.Append(moved))
        {
            il.InsertAfter(last, instruction);
            last = instruction;
        }
    }

    private static List<List<Instruction>> Blocks(MethodBody body)
    {
        HashSet<Instruction> starts = [body.Instructions[0], .. body.ExceptionHandlers.Select(handler => handler.HandlerStart)];
        foreach (var instruction in body.Instructions.Where(
            instruction => instruction.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Call or FlowControl.Meta)))
        {
            starts.Add(instruction.Next);
            starts.UnionWith(instruction.Operand switch
            {
                Instruction target => [target],
                Instruction[] targets => targets,
                _ => [],
            });
        }

        var blocks = new List<List<Instruction>>();
        foreach (var instruction in body.Instructions)
        {
            if (starts.Contains(instruction))
            {
                blocks.Add([]);
            }

            blocks[^1].Add(instruction);
        }

        return blocks;
    }

    private static bool IsCall(Instruction instruction) => instruction.OpCode.FlowControl == FlowControl.Call;

    private static bool MakesObject(Instruction instruction) =>
        instruction.OpCode.Code is Code.Newarr or Code.Box
        || (instruction is { OpCode.Code: Code.Newobj, Operand: MethodReference constructor }
            && !constructor.DeclaringType.IsValueType);

    // CoreLibrary is not instrumented, so any call into it that gives back an object is taken to have made one.
    private static bool IsAllocation(Instruction instruction) =>
        instruction.OpCode.Code is Code.Newobj or Code.Newarr or Code.Box
        || (IsCall(instruction) && instruction.Operand is MethodReference { IsDefinition: false, ReturnType: var result }
            && !result.IsPrimitive && result.MetadataType != MetadataType.Void);

    private static bool IsStruct(TypeReference type) => type is { IsValueType: true, IsPrimitive: false }
        && type.Resolve() is not { IsEnum: true };
}
