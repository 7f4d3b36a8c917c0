namespace nanoFramework.TestFramework;

// As much of nanoFramework's test framework as the on-device cases use, so that they run here too.
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TestClassAttribute : Attribute;

[AttributeUsage(AttributeTargets.Method)]
internal sealed class TestMethodAttribute : Attribute;

internal static class Assert
{
    public static void AreEqual(int expected, int actual) => Xunit.Assert.Equal(expected, actual);

    public static void IsTrue(bool condition) => Xunit.Assert.True(condition);
}
