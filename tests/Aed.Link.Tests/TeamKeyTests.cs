using Aed.Common;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Link.Access;
using Aed.Simulation.Routes;

namespace Aed.Link.Tests;

public sealed class TeamKeyTests : IDisposable
{
    private const string Digits = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";

    private readonly Building _building = new();
    private readonly ScratchFolder _folder = new();

    public void Dispose()
    {
        _building.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void A_host_of_another_team_hears_the_wearer_and_says_at_once_that_it_cannot_command()
    {
        var wearable = AddEnrolled();
        var radio = _building.Air.RadioAt(Building.Desk(0));
        var host = _building.HostOn(radio, new() { Key = Building.OtherKey, Site = Building.Site, FloorLevel = 0 });
        _building.Run(15);

        Assert.Contains("takes no commands from this computer", Assert.Single(host.Problems));
        Assert.True(host.Status.HasOtherKey);
        Assert.All([1, 2, 3], _ => Assert.Equal(CommandOutcome.Refused, host.Send(wearable.Id, new EvacuateCommand(true))));
        Assert.Equal(2, host.Problems.Count);
        Assert.False(wearable.Radio.IsBondedWith(radio));
        Assert.Equal(2, host.Latest.Floor);
    }

    [Fact]
    public void A_computer_that_has_the_key_commands_a_wearable_that_it_has_never_met()
    {
        var wearable = AddEnrolled();
        wearable.Reboot();
        var host = _building.HostAt(Building.Desk(0));
        _building.Run(5);

        Assert.Equal(CommandOutcome.Accepted, host.Send(wearable.Id, new EvacuateCommand(true)));
        Assert.False(host.Status.HasOtherKey);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_wearable_made_to_forget_its_key_is_enrolled_by_the_next_command(bool isSameTeam)
    {
        var wearable = AddEnrolled();
        var host = _building.HostAt(Building.Desk(0), isSameTeam ? null : new() { Key = Building.OtherKey });
        _building.Run(3);
        host.Send(wearable.Id, new ZeroCommand());

        wearable.PressButton(seconds: 4);
        _building.Run(1);
        wearable.Board.IsCharging = true;
        _building.Run(4);

        Assert.Equal(CommandOutcome.Accepted, host.Send(wearable.Id, new EvacuateCommand(true)));
        _building.Run(3);
        Assert.False(host.Status.HasOtherKey);
    }

    [Fact]
    public void A_host_that_cannot_read_its_key_hears_a_call_for_help_and_enrols_nobody()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        List<string> said = [];
        var key = TeamKeyFile.OpenOrDoWithout(Path.Combine(_folder.Write("file", ""), "team.key"), said.Add);
        var host = _building.HostAt(Building.Desk(0), new() { Key = key, Site = Building.Site });
        wearable.PressButton();
        _building.Run(5);

        Assert.Contains("only listens", Assert.Single(said));
        Assert.True(host.Latest.Conditions.HasFlag(Conditions.Distress) && host.Status.HasOtherKey);
        Assert.Equal(CommandOutcome.Refused, host.Send(wearable.Id, new EvacuateCommand(true)));
        Assert.False(AccessFrame.Decode(wearable.Firmware.Parts.Guard.EncodeAccess()).IsEnrolled);
    }

    [Fact]
    public void No_two_enrolments_share_a_secret()
    {
        var keys = new[] { "A1", "A1", "B2" }.Select(Building.OtherKey.NewKeyFor).ToList();

        Assert.Distinct(keys.Select(key => Convert.ToHexString(key.Encode()[..SipHash.KeySize])));
        Assert.Null(Building.OtherKey.FindKeyOf("B2", AccessOf(keys[0])));
    }

    [Fact]
    public void The_file_is_made_once_for_its_owner_alone_and_gives_the_same_key_again()
    {
        string path = _folder.PathOf("new/team.key");
        List<string> said = [];

        var key = TeamKeyFile.Open(path, said.Add).NewKeyFor("A1");

        Assert.Equal(key.Encode(), TeamKeyFile.Open(path, said.Add).FindKeyOf("A1", AccessOf(key)).Encode());
        Assert.Contains(path, Assert.Single(said));
        Assert.True(
            OperatingSystem.IsWindows() || File.GetUnixFileMode(path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    // Were this to change, every enrolled wearable would refuse its team. The value is from Python's hmac module.
    [Fact]
    public void A_stored_key_gives_a_wearable_the_secret_that_it_always_did()
    {
        var enrolled = CommandKey.From(Convert.FromHexString("8D5DE97D956A7C077993D6D8A04DEC3E"), salt: 99);
        var team = TeamKeyFile.Open(_folder.Write("team.key", $"\uFEFFaed-team-key 1 {Digits}\r\n"), Assert.Fail);

        Assert.NotNull(team.FindKeyOf("02AED0000001", AccessOf(enrolled)));
    }

    [Theory]
    [InlineData("", "is not a team key")]
    [InlineData("aed-team-key 1 0001", "is not a team key")]
    [InlineData($"aed-team-key 1 {Digits} more", "is not a team key")]
    [InlineData($"aed-team-key 2 {Digits}", "another version")]
    public void A_file_that_is_no_key_is_refused_and_left_alone(string text, string reason)
    {
        string path = _folder.Write("team.key", text);

        Assert.Contains(reason, Assert.Throws<UserException>(() => TeamKeyFile.Open(path, Assert.Fail)).Message);
        Assert.Equal(text, File.ReadAllText(path));
    }

    private static AccessFrame AccessOf(CommandKey key) => new() { IsEnrolled = true, KeySalt = key.Salt, KeyCheck = key.Check };

    private VirtualWearable AddEnrolled()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        _building.Anchor(wearable, Building.Site, 2);
        return wearable;
    }
}
