using Aed.Dispatch;

namespace Aed.Station.Tests;

public sealed class OutboxTests
{
    [Fact]
    public async Task Letters_outlive_a_restart_in_order_until_they_are_delivered_or_their_wearer_is_erased()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        bench.Hear(id: Bench.Second);
        Letter[] letters =
        [
            .. new[] { "z", "y", "x" }.Select(id => new Letter(id, Bench.First, "1", bench.Now, "fall was raised", "{}")),
            new("w", Bench.Second, "2", bench.Now, "fall was raised", "{}"),
        ];
        Array.ForEach(letters, bench.Output.Outbox.Add);
        bench.Output.Outbox.Remove(letters[1]);
        await bench.Actions.DeleteWearerAsync(Bench.Second);

        await bench.RestartAsync();

        Assert.Equal([letters[0], letters[2]], bench.Output.Outbox.ReadAll());
    }
}
