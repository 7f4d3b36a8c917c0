using System;
using System.Collections.Generic;
using Aed.Firmware.Estimation;

namespace Aed.Firmware;

/// <summary>How the host spells the firmware's enums in commands, files and routes. The device has no enum names.</summary>
internal static class Names
{
    private static readonly string[] ActivityNames =
        ["still", "level", "stairs_up", "stairs_down", "elevator_up", "elevator_down", "escalator_up", "escalator_down"];

    private static readonly string[] MethodNames = ["fused", "barometer", "cf", "cf-var-tc", "cf-cons-tc"];

    public static IReadOnlyList<string> Methods => MethodNames;

    public static string Name(this Activity activity) => ActivityNames[(int)activity];

    public static string Name(this Method method) => MethodNames[(int)method];

    public static Method? ParseMethod(string name) => Array.IndexOf(MethodNames, name) is >= 0 and var i ? (Method)i : null;
}
