using System.CommandLine;
using System.Globalization;
using Aed.Firmware.Protocol;

namespace Aed.Cli.Commands.Station;

/// <summary>Kinds of option that several of the console's commands take.</summary>
internal static class StationArguments
{
    public static Option<double?> AddNumber(this Command command, string name, double least, double most, string description)
    {
        var option = new Option<double?>(name) { Description = description, HelpName = "N" };
        option.CustomParser = result =>
        {
            bool isNumber = double.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out double number);
            if (!(isNumber && number >= least && number <= most))
            {
                result.AddError($"{name} must be a number from {least} to {most}.");
            }

            return number;
        };
        command.Add(option);
        return option;
    }

    public static Option<Profile?> AddProfile(this Command command, string description)
    {
        var option = new Option<Profile?>("--profile") { Description = description, HelpName = "fire|care|lab" };
        option.CustomParser = result =>
        {
            string name = result.Tokens[0].Value;
            Profile? profile = name switch { "fire" => Profile.Fire, "care" => Profile.Care, "lab" => Profile.Lab, _ => null };
            if (profile is null)
            {
                result.AddError($"--profile must be fire, care or lab, not '{name}'.");
            }

            return profile;
        };
        command.Add(option);
        return option;
    }
}
