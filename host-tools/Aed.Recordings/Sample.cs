using System.Numerics;

namespace Aed.Recordings;

/// <summary>One instant of a recording, in right-handed sensor axes. Null means no new reading.</summary>
/// <param name="TimeS">On the file's own clock.</param>
/// <param name="AccelerationMps2">With gravity: the axis that points up reads +9.8 at rest.</param>
internal readonly record struct Sample(
    double TimeS,
    Vector3? AccelerationMps2,
    Vector3? AngularRateRadps = null,
    Vector3? MagneticFieldUt = null,
    double? PressurePa = null);
