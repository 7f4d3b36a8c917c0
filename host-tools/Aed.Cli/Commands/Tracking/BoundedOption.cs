using System.CommandLine;
using System.Globalization;

namespace Aed.Cli.Commands.Tracking;

/// <summary>A number that must lie in a range.</summary>
internal sealed class BoundedOption : Option<double?>
{
    public BoundedOption(string name, string unit, double least, double most, string description)
        : base(name)
    {
        HelpName = unit;
        Description = description;
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= least
                && value <= most)
            {
                return value;
            }

            result.AddError($"{name} must be a number from {least} to {most}, not '{text}'.");
            return null;
        };
    }
}
