namespace Aed.Link.Tests;

/// <summary>
/// Runs code clear of xunit's context and scheduler. Every continuation then runs at once, so a run repeats exactly.
/// </summary>
internal static class Inline
{
    public static void Run(Action action) => Run(() =>
    {
        action();
        return true;
    });

    public static T Run<T>(Func<T> function)
    {
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        var task = new Task<T>(function);
        task.RunSynchronously(TaskScheduler.Default);
        SynchronizationContext.SetSynchronizationContext(context);
        return task.GetAwaiter().GetResult();
    }
}
