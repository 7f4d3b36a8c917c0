using System.CommandLine;
using Aed.Common;
using Aed.Link;
using Aed.Link.Access;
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

    private static async Task<WearableClient> ConnectAsync(
        IRadio radio, string address, TeamKey key, CancellationToken cancellation)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                return await WearableClient.ConnectAsync(radio, address, key, TimeProvider.System, cancellation);
            }
            catch (LinkLostException problem) when (problem is not BondLostException && tries < ConnectTries)
            {
                // Even in good range, a Bluetooth LE connection now and then fails to establish.
            }
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var work = Plan(parsed);
        if (_radio.Wearables(parsed).Count > 1)
        {
            throw new UserException("This command works on one wearable at a time. Give --wearable once.");
        }

        await using var radio = await _radio.OpenAsync(parsed, cancellation);
        var key = _radio.RequireKey(parsed, parsed.InvocationConfiguration.Error.WriteLine);
        try
        {
            await VisitAsync(radio, key, work, parsed, cancellation);
        }
        catch (UserException problem) when (problem.InnerException is BondLostException)
        {
            // Nothing was changed, and this time it pairs afresh.
            await VisitAsync(radio, key, work, parsed, cancellation);
        }
    }

    private async Task VisitAsync(IRadio radio, TeamKey key, Work work, ParseResult parsed, CancellationToken cancellation)
    {
        var names = _radio.Wearables(parsed);
        string address = await FindAsync(radio, names.SingleOrDefault(), _seconds.Of(parsed), cancellation);
        try
        {
            await using var wearable = await ConnectAsync(radio, address, key, cancellation);
            if (!new WearableFilter(names).Allows(address, wearable.Id))
            {
                throw new UserException($"The wearable with that name has the id {wearable.Id}. Choose by address instead.");
            }

            var before = wearable.Enrolment;
            await work(wearable, parsed.InvocationConfiguration.Output, cancellation);
            if (before == Enrolment.Open && wearable.Enrolment == Enrolment.ThisTeam)
            {
                parsed.InvocationConfiguration.Error.WriteLine(
                    $"Wearable {wearable.Id} is now enrolled: it takes commands only from computers with this team key.");
            }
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
