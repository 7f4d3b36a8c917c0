using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Aed.DeviceCheck.Loading;

/// <summary>Finds what the C# compiler accepts but the device cannot load.</summary>
internal static class LoadCheck
{
    private static readonly Code[] UnsupportedCodes = [Code.Calli, Code.Localloc, Code.Cpblk, Code.Initblk, Code.Jmp];

    public static IReadOnlyList<string> Problems(ModuleDefinition module) => [.. module.GetTypes().SelectMany(InType).Distinct()];

    private static IEnumerable<string> InType(TypeDefinition type)
    {
        var used = type.Fields.Select(field => field.FieldType).Concat(type.Interfaces.Select(each => each.InterfaceType))
            .Append(type.BaseType);
        return used.OfType<TypeReference>().Append(type).SelectMany(OfType).Select(problem => $"{type.FullName}: {problem}")
            .Concat(type.Methods.SelectMany(
                method => InMethod(method).Select(problem => $"{type.FullName}.{method.Name}: {problem}")));
    }

    private static IEnumerable<string> InMethod(MethodDefinition method)
    {
        var problems = OfMethod(method);
        return method.HasBody
            ? problems.Concat(method.Body.Variables.SelectMany(local => OfType(local.VariableType)))
                .Concat(method.Body.Instructions.SelectMany(OfInstruction))
            : problems;
    }

    private static IEnumerable<string> OfInstruction(Instruction instruction) => instruction.Operand switch
    {
        _ when UnsupportedCodes.Contains(instruction.OpCode.Code) => [$"the interpreter has no {instruction.OpCode.Name}"],
        TypeReference type => OfType(type),
        MethodReference method => OfMethod(method),
        FieldReference field => field.Resolve() is null ? [$"CoreLibrary has no {field.FullName}"] : OfType(field.DeclaringType),
        _ => [],
    };

    private static List<string> OfMethod(MethodReference method)
    {
        if (method.HasGenericParameters || method.IsGenericInstance)
        {
            return [$"{method.Name} is generic"];
        }

        var problems = method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)
            .Append(method.DeclaringType).SelectMany(OfType).ToList();
        return problems.Count == 0 && method.Resolve() is null ? [$"CoreLibrary has no {method.FullName}"] : problems;
    }

    private static IEnumerable<string> OfType(TypeReference type) => type switch
    {
        { IsGenericInstance: true } or { IsGenericParameter: true } or { HasGenericParameters: true } =>
            [$"{type.FullName} is generic"],
        ArrayType { Rank: > 1 } => [$"{type.FullName} is a multidimensional array"],
        TypeSpecification wrapper => OfType(wrapper.ElementType),
        _ => type.Resolve() is null ? [$"CoreLibrary has no {type.FullName}"] : [],
    };
}
