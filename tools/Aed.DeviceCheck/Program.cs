using Aed.DeviceCheck;
using Aed.DeviceCheck.Loading;

var problems = LoadCheck.Problems(DeviceBuild.ReadFirmware());
foreach (string problem in problems)
{
    Console.Error.WriteLine(problem);
}

return problems.Count == 0 ? 0 : 1;
