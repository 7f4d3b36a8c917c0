using System.CommandLine;
using Aed.Common;
using Aed.Link;
using Aed.Link.Wearables;

namespace Aed.Cli.Commands.Radio;

/// <summary>A command that finds one wearable, connects, does its work and lets go.</summary>
internal abstract class WearableCommand : AedCommand
{
    private const int ConnectTries = 3;

    private readonly RadioOptions _radio = new();
    private readonly SecondsOption _seconds = new("How long to look for the wearable.");

    protected WearableCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        _radio.AddTo(this);
        Options.Add(_seconds);
        SetAction(RunAsync);
    }

    protected delegate Task Work(WearableClient wearable, TextWriter output, CancellationToken cancellation);

    /// <summary>Checks the arguments before the radio is touched.</summary>
    protected abstract Work Plan(ParseResult parsed);

    private static async Task<WearableClient> ConnectAsync(IRadio radio, string address, CancellationToken cancellation)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                return await WearableClient.ConnectAsync(radio, address, TimeProvider.System, cancellation);
            }
            catch (LinkLostException) when (tries < ConnectTries)
            {
                // Even in good range, a Bluetooth LE connection now and then fails to establish.
            }
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var work = Plan(parsed);
        var names = _radio.Wearables(parsed);
        if (names.Count > 1)
        {
            throw new UserException("This command works on one wearable at a time. Give --wearable once.");
        }

        await using var radio = await _radio.OpenAsync(parsed, cancellation);
        string address = await FindAsync(radio, names.SingleOrDefault(), _seconds.Of(parsed), cancellation);
        try
        {
            await using var wearable = await ConnectAsync(radio, address, cancellation);
            if (!new WearableFilter(names).Allows(address, wearable.Id))
            {
                throw new UserException($"The wearable with that name has the id {wearable.Id}. Choose by address instead.");
            }

            await work(wearable, parsed.InvocationConfiguration.Output, cancellation);
        }
        catch (LinkLostException problem)
        {
            throw new UserException(
                $"Lost the link to {address} ({problem.Message.TrimEnd('.')}). Bring it closer and try again.", problem);
        }
        catch (GattRefusedException refusal)
        {
            throw new UserException($"The wearable refused: {refusal.Explain()}.", refusal);
        }
    }

    private static async Task<string> FindAsync(IRadio radio, string? name, TimeSpan patience, CancellationToken cancellation)
    {
        var filter = new WearableFilter(name is null ? [] : [name]);
        var found = await WearableSurvey.RunAsync(radio, patience, filter.Names, cancellation);
        return (name is null ? found : found.FindAll(filter.Names)) switch
        {
            [var only] => only.Address,
            [] => throw ScanCommand.NothingFound(name is null ? "no wearable" : $"no wearable called {name}"),
            var several => throw new UserException(
                $"{several.Count} wearables are in range. Choose one with --wearable: "
                + $"{string.Join(", ", several.Select(sighting => DeviceReport.Printable(sighting.Name ?? sighting.Address)))}."),
        };
    }
}
