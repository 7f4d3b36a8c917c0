using Aed.Carried.Sensing;
using Aed.Firmware.Estimation;

namespace Aed.Carried;

/// <summary>One way of working out height from a carried phone.</summary>
internal interface ICarriedMethod
{
    Verdict Add(in Moment moment);
}

/// <summary>What a method makes of the recording so far.</summary>
/// <param name="HeightM">Above the start.</param>
/// <param name="Travel">How the wearer is changing height. Null on level ground, whether walking or still.</param>
internal readonly record struct Verdict(double HeightM, double SigmaM, Activity? Travel, bool IsPressureRejected = false);
