namespace Aed.DeviceCheck.Budget;

/// <summary>What instrumented firmware reports to as it runs. One thread only.</summary>
internal static class IlCounter
{
    private const int MaxMethods = 8192;

    private static readonly List<WeakReference> Allocated = [];

    public static bool IsCounting { get; set; }

    public static Cost Total { get; private set; }

    /// <summary>By the method's number in the instrumented assembly.</summary>
    public static Cost[] ByMethod { get; } = new Cost[MaxMethods];

    /// <summary>The objects that the firmware made and still holds. Collect garbage first.</summary>
    public static IEnumerable<object> LiveObjects => Allocated.Select(reference => reference.Target).OfType<object>();

    public static void Reset()
    {
        Total = default;
        Array.Clear(ByMethod);
    }

    /// <summary>Called on entering each straight run of instructions.</summary>
    public static void Block(int method, int instructions, int calls, int allocations)
    {
        if (IsCounting)
        {
            var cost = new Cost(instructions, calls, allocations);
            Total += cost;
            ByMethod[method] += cost;
        }
    }

    public static void Track(object allocated) => Allocated.Add(new WeakReference(allocated));
}

internal readonly record struct Cost(long Instructions, long Calls, long Allocations)
{
    public static Cost operator +(Cost a, Cost b) =>
        new(a.Instructions + b.Instructions, a.Calls + b.Calls, a.Allocations + b.Allocations);

    public static Cost operator -(Cost a, Cost b) =>
        new(a.Instructions - b.Instructions, a.Calls - b.Calls, a.Allocations - b.Allocations);
}
