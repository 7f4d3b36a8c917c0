using System.Reflection;
using Aed.Firmware.Application;

[assembly: AssemblyTitle("AED firmware")]
[assembly: AssemblyVersion(GattServer.FirmwareVersion + ".0")]
