using System.CommandLine;
using Aed.Bluetooth;
using Aed.Link;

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

    public void AddTo(Command command)
    {
        command.Options.Add(_wearables);
        command.Options.Add(_adapter);
        command.Options.Add(_bus);
    }

    public Task<IRadio> OpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        Radios.OpenAsync(new RadioChoice(parsed.GetValue(_adapter), parsed.GetValue(_bus)), cancellation);

    public IReadOnlyCollection<string> Wearables(ParseResult parsed) => parsed.GetValue(_wearables) ?? [];
}
