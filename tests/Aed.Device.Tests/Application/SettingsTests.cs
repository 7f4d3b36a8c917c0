using Aed.Emulation;
using Aed.Firmware.Application;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class SettingsTests
{
    private const int RandomBoot = 4000;

    private readonly VirtualFlash _flash = new();

    [Fact]
    public void A_reboot_keeps_the_settings_and_the_floor_but_not_the_certainty()
    {
        using var bench = new Bench(new Route().Stand(8).Storey(3.2).Walk(6).Stand(60));
        bench.Run(3).Connect().AnchorOn(0).Send(ControlWrite.SetProfile(Profile.Care)).Run(45);
        var before = bench.Send(ControlWrite.SetMethod(Method.Barometer)).Latest;
        var after = bench.Reboot().Connect().Latest;

        Assert.Equal((before.Boot + 1, 1, false), (after.Boot, after.Floor, after.IsFloorCertain));
        Assert.Equal((Method.Barometer, Profile.Care), (bench.Info.Method, bench.Info.Profile));
        Assert.InRange(bench.Wearable.Flash.Writes, 1, 12);
    }

    [Fact]
    public void Power_lost_at_any_byte_of_a_save_leaves_the_save_before()
    {
        var settings = Boot();
        settings.Profile = Profile.Fire;
        settings.Save();
        for (int tornAt = 0; tornAt < _flash.Read("settings.0")!.Length; tornAt++)
        {
            settings.Profile = Profile.Care;
            _flash.TearNextWriteAt = tornAt;
            Assert.False(settings.Save());

            settings = Boot();
            Assert.Equal((Profile.Fire, RandomBoot + tornAt + 1), (settings.Profile, settings.Boot));
        }
    }

    [Theory]
    [InlineData("settings.0")]
    [InlineData("settings.1")]
    public void A_flipped_bit_in_either_file_brings_back_no_old_boot_number(string file)
    {
        Boot();
        for (int offset = 0; offset < _flash.Read(file)!.Length; offset++)
        {
            _flash.Read(file)![offset] ^= 0x10;
            Assert.Equal(RandomBoot + offset + 1, Boot().Boot);
        }
    }

    [Fact]
    public void Flash_that_cannot_be_written_keeps_the_settings_and_repeats_no_boot_number()
    {
        var first = Boot();
        first.Profile = Profile.Fire;
        first.Save();
        _flash.IsReadOnly = true;

        Assert.Equal((Profile.Fire, 77), (Boot(77).Profile, Boot(77).Boot));
    }

    [Theory]
    [InlineData(1, 0, "Fire")]
    [InlineData(1, 9, "Fire")]
    [InlineData(1, -1, "Lab")]
    [InlineData(2, 0, "Lab")]
    public void Appended_fields_are_passed_over_and_another_version_gives_the_defaults(
        byte version, int extraBytes, string profile)
    {
        var contents = new byte[25 + extraBytes];
        (contents[0], contents[4]) = (version, (byte)Profile.Fire);
        new FlashRecord(_flash, "settings").Save(contents, FlashRecord.NewBuffer(contents.Length));

        Assert.Equal(profile, Boot().Profile.ToString());
    }

    [Fact]
    public void A_torn_site_leaves_the_site_before_without_the_other_sites_floor()
    {
        using var bench = Bench.AtRest().Run(2).Connect().AnchorOn(1);
        bench.Wearable.Flash.TearNextWriteAt = 30;
        bench.Upload(Bench.Site(id: 8)).Send(ControlWrite.Anchor(8, 3)).Reboot().Connect();

        Assert.Equal((7, false), (bench.Info.SiteId, bench.Latest.HasFloor));
    }

    private Settings Boot(int randomBoot = RandomBoot)
    {
        var settings = new Settings(_flash);
        settings.LoadForNewBoot(randomBoot);
        return settings;
    }
}
