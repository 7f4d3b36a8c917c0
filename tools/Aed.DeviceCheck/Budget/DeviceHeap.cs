using System.Reflection;

namespace Aed.DeviceCheck.Budget;

/// <summary>Sizes objects as the interpreter lays them out on a 32-bit processor: in 12-byte blocks, one to a field.</summary>
internal static class DeviceHeap
{
    private const int BlockBytes = 12;
    private const int ArrayHeaderBlocks = 2;

    public static long BytesOf(object value) => BlockBytes * value switch
    {
        Array array => ArrayHeaderBlocks + ((((long)array.Length * ElementBytes(array)) + BlockBytes - 1) / BlockBytes),
        _ => 1 + FieldCount(value.GetType()),
    };

    private static int ElementBytes(Array array) =>
        array.GetType().GetElementType()!.IsPrimitive && array.Length > 0 ? Buffer.ByteLength(array) / array.Length : BlockBytes;

    private static int FieldCount(Type? type) => type is null
        ? 0
        : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly).Length
            + FieldCount(type.BaseType);
}
