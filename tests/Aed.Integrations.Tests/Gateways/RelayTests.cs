using Aed.Gateway.Receiving;
using Aed.Gateway.Wire;
using Aed.Link;

namespace Aed.Integrations.Tests.Gateways;

public sealed class RelayTests : IDisposable
{
    private static readonly GatewayAddress Lobby = new("drill-tower", "lobby");

    private readonly ScratchFolder _folder = new();
    private readonly Mosquitto _broker = new();

    public void Dispose()
    {
        _broker.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_reading_by_two_gateways_counts_once_and_other_sites_are_not_heard()
    {
        await using var console = new TestConsole(_broker.Settings);
        await using var elsewhere = new TestGateway(_broker.Settings, _folder, "shed", siteId: "other");
        await using var lobby = new TestGateway(_broker.Settings, _folder);
        await using var roof = new TestGateway(_broker.Settings, _folder, "roof");

        elsewhere.HearReadings(1000, 10);
        lobby.HearReadings(0, 60);
        roof.HearReadings(40, 60);

        await AssertHasEachOnce(console, 100);
    }

    [Fact]
    public async Task Nothing_is_lost_when_the_broker_is_killed_and_the_gateway_restarts_meanwhile()
    {
        await using var console = new TestConsole(_broker.Settings);
        await using (var gateway = new TestGateway(_broker.Settings, _folder))
        {
            gateway.Radio.Hear(Examples.Link(true));
            await Running.Until(() => console.IsWearerInReach);
            gateway.HearReadings(0, 1500);
            _broker.Kill();
            gateway.HearReadings(1500, 1500);
            await Running.Until(() => !console.IsWearerInReach);
        }

        await using var restarted = new TestGateway(_broker.Settings, _folder);
        restarted.HearReadings(3000, 100);
        _broker.Start();

        await AssertHasEachOnce(console, 3100);
    }

    [Fact]
    public async Task A_restarted_console_fetches_what_it_missed_and_not_what_it_had()
    {
        string progressPath = _folder.PathOf("gateways.json");
        await using var gateway = new TestGateway(_broker.Settings, _folder);
        await using (var first = new TestConsole(_broker.Settings, progressPath))
        {
            gateway.HearReadings(0, 1);
            await Running.Until(() => new ProgressFile(progressPath, Assert.Fail).Load().ContainsValue(1));
        }

        gateway.HearReadings(1, 50);
        await using var second = new TestConsole(_broker.Settings, progressPath);
        await using var newcomer = new TestConsole(_broker.Settings);

        await AssertHasEachOnce(second, 50, from: 1);
        await AssertHasEachOnce(newcomer, 51);
    }

    [Fact]
    public async Task While_the_log_is_in_trouble_no_backlog_is_fetched_and_no_progress_is_saved()
    {
        string progressPath = _folder.PathOf("gateways.json");
        await using var gateway = new TestGateway(_broker.Settings, _folder);
        gateway.HearReadings(0, 5);
        await using var sound = new TestConsole(_broker.Settings, _folder.PathOf("sound.json"));
        await AssertHasEachOnce(sound, 5);
        var log = new ScriptedLog { HasRoom = false, IsWhole = false };
        await using var troubled = new TestConsole(_broker.Settings, progressPath, log);
        await Running.Until(() => troubled.HasReported("online"));
        await using var later = new TestConsole(_broker.Settings, _folder.PathOf("later.json"));

        await Running.Until(() => later.Readings.Count == 5 && File.Exists(_folder.PathOf("later.json")));
        Assert.Empty(troubled.Readings);
        Assert.False(File.Exists(progressPath));

        log.HasRoom = true;
        await AssertHasEachOnce(troubled, 5);
    }

    [Fact]
    public async Task An_erasure_reaches_a_gateway_that_was_away_and_back_fill_does_not_undo_it()
    {
        var other = Examples.Reading() with { WearerId = "other" };
        var since = Examples.Reading(9) with { MeasuredAt = Examples.Now.AddSeconds(1), IsBackfill = true };
        await using (var before = new TestGateway(_broker.Settings, _folder))
        {
            before.HearReadings(0, 5);
            before.Radio.Hear(other);
        }

        var log = new ScriptedLog { Erasures = [new Erasure(Examples.WearerId, Examples.Now)] };
        await using (var console = new TestConsole(_broker.Settings, log: log))
        await using (new TestGateway(_broker.Settings, _folder))
        {
            await Running.Until(() => console.HasReported("holds no readings of deleted wearers"));
        }

        Assert.DoesNotContain(
            Examples.WearerId, string.Concat(Directory.GetFiles(_folder.PathOf("lobby"), "*.batches").Select(File.ReadAllText)));
        await using var restarted = new TestGateway(_broker.Settings, _folder);
        restarted.Radio.Hear(Examples.Reading(3) with { IsBackfill = true });
        restarted.Radio.Hear(since);
        await using var newcomer = new TestConsole(_broker.Settings);
        await Running.Until(() => newcomer.Readings.Count >= 2);
        Assert.Equal([("other", 0), (Examples.WearerId, 9)], newcomer.Readings.Select(Identity).OrderBy(id => id.Sequence));
    }

    [Fact]
    public async Task A_command_reaches_only_the_gateway_that_holds_the_wearer_and_its_answer_returns()
    {
        await using var console = new TestConsole(_broker.Settings);
        await using var lobby = new TestGateway(_broker.Settings, _folder);
        await using var roof = new TestGateway(_broker.Settings, _folder, "roof");
        Assert.Equal(CommandOutcome.Unreachable, await Send(console, new ZeroCommand()));

        roof.Radio.Hear(Examples.Link(true));
        await Running.Until(() => console.IsWearerInReach && console.HasReported("roof is online"));
        Assert.Equal(CommandOutcome.Accepted, await Send(console, new EvacuateCommand(true)));
        roof.Radio.Outcome = CommandOutcome.Refused;
        Assert.Equal(CommandOutcome.Refused, await Send(console, new ResetAlarmCommand()));

        Assert.Equal([new EvacuateCommand(true), new ResetAlarmCommand()], roof.Radio.Commands);
        Assert.Empty(lobby.Radio.Commands);
    }

    [Fact]
    public async Task A_command_given_while_the_broker_is_away_is_never_carried_out_later()
    {
        await using var console = new TestConsole(_broker.Settings);
        await using var gateway = new TestGateway(_broker.Settings, _folder);
        gateway.Radio.Hear(Examples.Link(true));
        await Running.Until(() => console.IsWearerInReach);
        _broker.Kill();
        await Running.Until(() => !console.IsWearerInReach);

        Assert.Equal(CommandOutcome.Unreachable, await Send(console, new EvacuateCommand(true)));
        _broker.Start();
        await Running.Until(() => console.IsWearerInReach);
        Assert.Equal(CommandOutcome.Accepted, await Send(console, new ZeroCommand()));

        Assert.Equal([new ZeroCommand()], gateway.Radio.Commands);
    }

    [Fact]
    public async Task Retained_commands_and_rubbish_are_ignored_at_both_ends()
    {
        await using var bystander = await Bystander.JoinAsync(_broker.Settings);
        var old = new CommandRequest(Guid.Empty, Guid.NewGuid(), Guid.NewGuid(), Examples.WearerId, new EvacuateCommand(true));
        bystander.Publish(Lobby.Topic(GatewayAddress.Command), WireJson.Encode(old), isRetained: true);
        bystander.Publish(Lobby.Topic(GatewayAddress.Fetch), "{"u8, isRetained: true);
        await using var gateway = new TestGateway(_broker.Settings, _folder);
        await using var console = new TestConsole(_broker.Settings);
        await Running.Until(() => console.HasReported("online") && gateway.Reports.Any(report => report.Contains("stale")));

        bystander.Publish(Lobby.Topic(GatewayAddress.Events), """{"events": 3}"""u8);
        await Running.Until(() => console.HasReported("unreadable"));
        gateway.HearReadings(0, 5);

        await AssertHasEachOnce(console, 5);
        Assert.Empty(gateway.Radio.Commands);
    }

    private static (string WearerId, long Sequence) Identity(Reading reading) => (reading.WearerId, reading.Sequence);

    private static Task<CommandOutcome> Send(TestConsole console, WearerCommand command) =>
        console.Source.SendAsync(Examples.WearerId, command, CancellationToken.None);

    private static async Task AssertHasEachOnce(TestConsole console, int count, int from = 0)
    {
        await Running.Until(() => console.Readings.Count >= count);
        Assert.Equal(Enumerable.Range(from, count), console.Readings.Select(reading => (int)reading.Sequence).Order());
    }
}
