using CsCheck;

namespace Aed.Tests.Support;

internal static class SeededCases
{
    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first case.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count, ulong seed = 1)
    {
        var random = new PCG(1, seed);
        for (int index = 0; index < count; index++)
        {
            yield return generator.Generate(random, null, out _);
        }
    }
}
