using Aed.Common;
using Aed.DeviceCheck.Budget;

try
{
    return new InstrumentedFirmware().WriteReport(args.FirstOrDefault(), Console.Out) ? 0 : 1;
}
catch (Exception problem) when (problem.GetType().Name == nameof(UserException))
{
    // Matched by name, as the instrumented copy has types of its own.
    Console.Error.WriteLine(problem.Message);
    return 2;
}
