using System.CommandLine;
using Aed.Common;

namespace Aed.Cli.Commands.Station;

/// <summary>The folder that holds the log.</summary>
internal sealed class DataOption : Option<string>
{
    public DataOption(Command command, string? description = null)
        : base("--data")
    {
        Description = description ?? "The folder of the log. By default, aed in your account's data folder.";
        HelpName = "DIR";
        command.Add(this);
    }

    public static string UsualFolder => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "aed");

    public string? Given(ParseResult parsed) => parsed.GetValue(this) switch
    {
        null => null,
        "" => throw new UserException("--data is empty. Name a folder."),
        var folder => Path.GetFullPath(folder),
    };

    public string Of(ParseResult parsed) => Given(parsed) ?? UsualFolder;
}
