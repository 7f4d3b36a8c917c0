using System.CommandLine;
using System.Globalization;

namespace Aed.Cli.Commands.Radio;

/// <summary>How long to listen for wearables.</summary>
internal sealed class SecondsOption : Option<double>
{
    private const double LongestS = 3600;

    public SecondsOption(string description)
        : base("--seconds")
    {
        Description = description;
        DefaultValueFactory = _ => 5;
        CustomParser = result =>
        {
            if (!double.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out double seconds)
                || seconds is not (> 0 and <= LongestS))
            {
                result.AddError($"--seconds must be a number above 0 and at most {LongestS}.");
            }

            return seconds;
        };
    }

    public TimeSpan Of(ParseResult parsed) => TimeSpan.FromSeconds(parsed.GetValue(this));
}
