using System.CommandLine;
using Aed.Simulation;

namespace Aed.Cli.Commands.Simulation;

/// <summary>Picks how good the simulated sensors are.</summary>
internal sealed class SensorOption : Option<string>
{
    private static readonly Dictionary<string, SensorModel> Models = new()
    {
        ["datasheet"] = SensorModel.Datasheet,
        ["calibrated"] = SensorModel.Calibrated,
        ["ideal"] = SensorModel.Ideal,
    };

    public SensorOption()
        : base("--sensors")
    {
        Description = "The sensors' errors: as delivered, after a bench calibration of the IMU, or none.";
        DefaultValueFactory = _ => "datasheet";
        AcceptOnlyFromAmong([.. Models.Keys]);
    }

    public SensorModel Model(ParseResult parsed) => Models[parsed.GetRequiredValue(this)];
}
