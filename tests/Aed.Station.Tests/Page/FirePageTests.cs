namespace Aed.Station.Tests.Page;

public sealed class FirePageTests(BrowserFixture browser) : PageTest(browser)
{
    [Fact]
    public async Task A_commander_finds_a_motionless_firefighter_and_orders_everyone_out_by_keyboard()
    {
        using var plans = new ScratchFolder();
        var site = Bench.TowerWithPlan(plans);
        await OpenAsync(Profile.Fire, options => options with { Site = site });
        Stream("Officer");
        Stream("Nozzle", reading => reading with { Floor = 0, MotionlessS = 21 });
        await Bench.Station.Entrances.AnchorAsync("Nozzle", site, site.Entrances[0]);
        Bench.Hear(new Stride { WearerId = "Nozzle", HeardAt = Bench.Now, Boot = 1, Number = 1, LengthM = 0.5 });
        var alert = Tab.Locator("#alerts li");
        await Expect(alert).ToContainTextAsync("Pre-alarm Nozzle Floor G");

        Stream("Nozzle", reading => reading with { Floor = 0, MotionlessS = 31 });
        await Expect(alert).ToContainTextAsync("Not moving Nozzle Floor G, in or near Lobby");
        await Expect(Tab.Locator(".wearer").First).ToContainTextAsync("Nozzle");
        await Expect(Tab.Locator(".storey").Last.Locator(".chip.alarmed")).ToContainTextAsync("Nozzle");
        await Expect(Tab.Locator("#plan-caption")).ToContainTextAsync("Nozzle: within");
        await Expect(Tab.Locator("#plan .spread")).ToHaveCountAsync(1);
        await Button("Acknowledge").PressAsync("Enter");
        await Expect(Button("Clear")).ToBeFocusedAsync();

        await Button("Evacuate").PressAsync("Enter");
        await Expect(Button("Cancel")).ToBeFocusedAsync();
        await Tab.Keyboard.PressAsync("Tab");
        await Tab.Keyboard.PressAsync("Enter");
        await Expect(Row("Officer")).ToContainTextAsync("Order not delivered");
        Stream("Officer", reading => reading with
        {
            Conditions = Conditions.EvacuationOrdered | Conditions.EvacuationAcknowledged,
        });
        await Expect(Tab.Locator("#evacuation")).ToContainTextAsync("1 of 2 acknowledged. Waiting for Nozzle.");
    }

    [Fact]
    public async Task Doubt_is_put_in_words_whether_of_a_floor_or_a_wearer_or_the_console_itself()
    {
        await OpenAsync(Profile.Fire, options => options with { IsSimulated = true });
        Stream("Unsure", reading => reading with { IsFloorCertain = false });
        Stream("Adrift", reading => reading with { Floor = null });
        Stream("Silent", reading => reading with { Floor = 4, MotionlessS = 8 });
        Stream("Numb", reading => reading with { Conditions = Conditions.ImuMissing | Conditions.EvacuationOrdered });
        await Expect(Row("Numb")).ToContainTextAsync("Movement unknown Sounding an order to leave");
        await Expect(Tab.GetByText("Simulation")).ToBeVisibleAsync();
        await Expect(Row("Unsure")).ToContainTextAsync("Floor 2? uncertain");
        await Expect(Row("Adrift")).ToContainTextAsync("Floor – unknown");
        await Expect(Tab.Locator("#unplaced")).ToContainTextAsync("Adrift");
        await Expect(Row("Silent")).ToContainTextAsync("Still 8 s");

        Silence("Silent");
        Skip(12);
        await Expect(Row("Silent")).ToContainTextAsync("No signal Floor 4 last known");

        await Bench.StopAsync();
        await Expect(Tab.GetByText("This page has lost the console")).ToBeVisibleAsync();
        await Expect(Row("Unsure")).ToContainTextAsync("last known");
        await Bench.RestartAsync();
        await Expect(Tab.Locator("#offline")).ToBeHiddenAsync();

        await Tab.SetViewportSizeAsync(360, 740);
        Assert.True(await Tab.EvaluateAsync<bool>("document.documentElement.scrollWidth <= 360"));
    }

    [Fact]
    public async Task A_past_incident_plays_back_and_cannot_hide_a_live_alarm()
    {
        await OpenAsync(Profile.Fire);
        Stream("Nozzle", reading => reading with { Floor = 1 });
        Skip(5);
        Stream("Nozzle", reading => reading with { Floor = 3, Conditions = Conditions.Distress });
        Stream("Nozzle", reading => reading with { Floor = 3 });
        Skip(10);
        await Bench.Actions.ClearAsync(Bench.Alerts[0].Id, by: null);

        await Button("Play back").ClickAsync();
        await Expect(Tab.GetByLabel("Incident", new() { Exact = true })).ToContainTextAsync("Nozzle: Call for help");
        await Expect(Row("Nozzle")).ToContainTextAsync("Floor 1");
        await Tab.GetByLabel("Speed").SelectOptionAsync("4");
        await Tab.Locator("#playback-toggle").ClickAsync();
        await Expect(Row("Nozzle")).ToContainTextAsync("Call for help");

        Stream("Officer", reading => reading with { Conditions = Conditions.Fallen });
        await Expect(Tab.Locator("#alerts")).ToContainTextAsync("Fall Officer");
        await Button("Back to live").ClickAsync();
        await Expect(Row("Nozzle")).Not.ToContainTextAsync("Call for help");
    }
}
