using System.CommandLine;
using Aed.Bluetooth;
using Aed.Link;
using Aed.Link.Access;

namespace Aed.Cli.Commands.Radio;

/// <summary>The options of every command that uses this computer's Bluetooth.</summary>
internal sealed class RadioOptions
{
    private readonly Option<string> _adapter = new("--adapter")
    {
        Description = "The Linux adapter to use, such as hci1. By default, the first that is switched on.",
        HelpName = "NAME",
    };

    private readonly Option<string> _bus = new("--dbus")
    {
        Description = "The D-Bus address at which BlueZ is found. By default, the system bus.",
        HelpName = "ADDRESS",
    };

    private readonly Option<string[]> _wearables = new("--wearable")
    {
        Description = "Use only this wearable, given by name, id or address. May be repeated.",
        HelpName = "NAME",
    };

    private readonly Option<string> _teamKey = new("--team-key")
    {
        Description = "The key that lets this computer command the team's wearables. It is made if it is missing. "
            + "By default, aed/team.key in your account's data folder.",
        HelpName = "FILE",
    };

    private static string UsualKeyPath => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "aed",
        "team.key");

    public void AddTo(Command command)
    {
        AddForListeningTo(command);
        command.Options.Add(_teamKey);
    }

    public void AddForListeningTo(Command command)
    {
        command.Options.Add(_wearables);
        command.Options.Add(_adapter);
        command.Options.Add(_bus);
    }

    public Task<IRadio> OpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        Radios.OpenAsync(new RadioChoice(parsed.GetValue(_adapter), parsed.GetValue(_bus)), cancellation);

    /// <summary>For a command that is still of use if it can only listen.</summary>
    public TeamKey OpenKey(ParseResult parsed, Action<string> say) => TeamKeyFile.OpenOrDoWithout(KeyPath(parsed), say);

    public TeamKey RequireKey(ParseResult parsed, Action<string> say) => TeamKeyFile.Open(KeyPath(parsed), say);

    public IReadOnlyCollection<string> Wearables(ParseResult parsed) => parsed.GetValue(_wearables) ?? [];

    private string KeyPath(ParseResult parsed) => parsed.GetValue(_teamKey) ?? UsualKeyPath;
}
