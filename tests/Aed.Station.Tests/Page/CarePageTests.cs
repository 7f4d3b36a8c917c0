using Microsoft.Playwright;

namespace Aed.Station.Tests.Page;

public sealed class CarePageTests(BrowserFixture browser) : PageTest(browser)
{
    [Fact]
    public async Task A_nurse_signs_in_sets_up_a_resident_and_answers_a_fall()
    {
        const string Token = "0123456789abcdef0123";
        const string Name = "<img src=x> Room 12";
        await OpenAsync(Profile.Care, options => options with { Web = options.Web with { Token = Token } });
        Stream(Bench.First);
        await AnswerAsync("Access token", "not the token");
        await Expect(Tab.GetByText("That token was refused.")).ToBeVisibleAsync();
        await AnswerAsync("Access token", Token);

        await Button("Edit A1").ClickAsync();
        await Tab.GetByLabel("Name").FillAsync(Name);
        await Tab.GetByRole(AriaRole.Checkbox, new() { Name = "G" }).CheckAsync();
        await Button("Save").ClickAsync();
        await Button($"Edit {Name}").ClickAsync();
        await Tab.GetByLabel("Is now on floor").SelectOptionAsync("3");
        await Button("Set floor").ClickAsync();
        await Expect(Tab.Locator("#journal")).ToContainTextAsync($"{Name}: Floor set by hand to 3");
        Assert.Equal(3, Bench.Source.SentOf<AnchorCommand>(Bench.First).Single().Level);
        Assert.Equal([0], Bench.View().RestrictedFloors);

        Stream(Bench.First, reading => reading with { Floor = 3, Conditions = Conditions.Fallen | Conditions.Lying });
        var alert = Tab.Locator("#alerts li");
        await Expect(alert).ToContainTextAsync($"Fall {Name} Floor 3");
        Skip(61);
        await Expect(alert).ToContainTextAsync("Escalated: nobody has answered.");
        await Button("Respond").ClickAsync();
        await AnswerAsync("Who is on duty?", "Night nurse");
        await Expect(alert).ToContainTextAsync("Night nurse responded at");
        await Button("Resolved").ClickAsync();
        await Expect(Tab.Locator("#journal")).ToContainTextAsync("Fall cleared (Night nurse)");
        await Expect(Tab.Locator("img")).ToHaveCountAsync(0);

        Silence(Bench.First);
        await Button($"Edit {Name}").ClickAsync();
        await Button("Delete all data").ClickAsync();
        await Tab.Locator("#question-confirm").ClickAsync();
        await Expect(Tab.Locator(".wearer")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task On_a_phone_a_waiting_fall_is_in_view_with_its_whole_floor_name_and_when_it_happened()
    {
        const string Label = "Lower ground";
        var site = Bench.Tower with { Floors = [Bench.Tower.Floors[0] with { Label = Label }, .. Bench.Tower.Floors.Skip(1)] };
        await Tab.SetViewportSizeAsync(360, 740);
        await OpenAsync(Profile.Care, options => options with { Site = site });
        foreach (string id in new[] { "A", "B", "C" })
        {
            Stream(id, reading => reading with { Conditions = Conditions.Distress });
        }

        var missed = Bench.Next("Fallen") with { Conditions = Conditions.Fallen, MeasuredAt = Bench.Now.AddHours(-2) };
        Stream("Fallen", reading => reading with { Floor = 0 });
        Bench.Hear(missed with { IsBackfill = true });
        var fall = Tab.Locator("#alerts li").Last;
        await Expect(fall).ToContainTextAsync($"Fall Fallen Floor {Label} Happened 2 h ago, out of reach.");
        await Task.WhenAll(Bench.Alerts.SkipLast(1).Select(alert => Bench.Actions.AcknowledgeAsync(alert.Id, "Night nurse")));

        await Expect(fall).ToBeInViewportAsync(new() { Ratio = 0.9f });
        var floor = Row("Fallen").Locator(".floor strong");
        await floor.ScrollIntoViewIfNeededAsync();
        Assert.True(await floor.EvaluateAsync<bool>("label => label.scrollWidth <= label.parentElement.clientWidth"));
    }

    private async Task AnswerAsync(string question, string answer)
    {
        await Tab.GetByRole(AriaRole.Dialog, new() { Name = question }).Locator("input").FillAsync(answer);
        await Tab.Keyboard.PressAsync("Enter");
    }
}
