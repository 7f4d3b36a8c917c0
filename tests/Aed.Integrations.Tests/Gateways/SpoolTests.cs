using System.Text;
using Aed.Common;
using Aed.Gateway.Relaying;
using Microsoft.Extensions.Time.Testing;

namespace Aed.Integrations.Tests.Gateways;

public sealed class SpoolTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly FakeTimeProvider _time = new(DateTimeOffset.UtcNow);
    private readonly List<string> _reports = [];

    private string[] Segments => [.. Directory.GetFiles(_folder.Root, "*.batches").Order()];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Batches_and_identity_survive_a_restart()
    {
        Guid id;
        using (var before = Open())
        {
            id = before.Id;
            Append(before, "[1]", "[2]");
        }

        using var spool = Open();
        Append(spool, "[3]");

        Assert.Equal(id, spool.Id);
        Assert.Equal(["[1]", "[2]", "[3]"], ReadAll(spool));
    }

    [Fact]
    public void A_crash_at_any_byte_keeps_the_whole_batches_and_reuses_no_number()
    {
        string[] batches = ["[1]", "[2]", "[3]"];
        using (var spool = Open())
        {
            Append(spool, batches);
        }

        string file = Segments.Single();
        byte[] whole = File.ReadAllBytes(file);
        int lineLength = whole.Length / batches.Length;
        for (int length = 0; length < whole.Length; length++)
        {
            Array.ForEach(Segments, File.Delete);
            File.WriteAllBytes(file, whole[..length]);
            using var spool = Open();

            Assert.True(spool.Append("[4]"u8.ToArray()) >= batches.Length);
            Assert.Equal([.. batches.Take((length + 1) / lineLength), "[4]"], ReadAll(spool));
        }
    }

    [Fact]
    public void A_damaged_batch_is_skipped_and_reported()
    {
        using (var before = Open())
        {
            Append(before, "[1]", "[2]", "[3]");
        }

        File.WriteAllText(Segments[0], File.ReadAllText(Segments[0]).Replace("[2]", "[7]", StringComparison.Ordinal));
        using var spool = Open();

        Assert.Equal(["[1]", "[3]"], ReadAll(spool));
        Assert.Contains("damaged", Assert.Single(_reports));
    }

    [Fact]
    public void The_size_limit_holds_and_the_oldest_go_first()
    {
        const int MaxBytes = 8000;
        using var spool = Open(SpoolLimits.Default with { MaxBytes = MaxBytes });
        string[] batches = [.. Enumerable.Range(0, 300).Select(number => $"[{number},\"{new string('x', 80)}\"]")];
        Append(spool, batches);

        Assert.InRange(Segments.Sum(file => new FileInfo(file).Length), MaxBytes * 3 / 4, MaxBytes);
        Assert.Equal(batches[(int)spool.OldestBatch..], ReadAll(spool));
    }

    [Fact]
    public void Batches_are_deleted_once_too_old_and_not_before()
    {
        using var spool = Open();
        Append(spool, "[1]");
        void Pass(double hours)
        {
            _time.Advance(TimeSpan.FromHours(hours));
            spool.DeleteExpired();
        }

        Pass(0.5);
        Pass(71);
        Assert.Equal(["[1]"], ReadAll(spool));

        Pass(2);
        Assert.Empty(ReadAll(spool));
    }

    [SkippableFact]
    public void A_full_disk_is_reported_once_and_numbering_carries_on()
    {
        Skip.IfNot(File.Exists("/dev/full"), "There is no /dev/full to stand for a full disk.");
        using var spool = Open(SpoolLimits.Default with { MaxBytes = 800 });
        Append(spool, $"[\"{new string('x', 100)}\"]");
        File.CreateSymbolicLink(_folder.PathOf($"{1:D19}.batches"), "/dev/full");

        Append(spool, "[2]", "[3]", "[4]");

        Assert.Equal(4, spool.NextBatch);
        Assert.Contains("relayed but not kept", Assert.Single(_reports));
    }

    [Fact]
    public void Restarting_again_and_again_leaves_no_litter()
    {
        for (int restart = 0; restart < 5; restart++)
        {
            Open().Dispose();
        }

        Assert.Equal(2, Segments.Length);
    }

    [Fact]
    public void A_damaged_list_of_erasures_is_reported_and_made_again()
    {
        using var spool = Open();
        _folder.Write("erased.json", "{\"version\": 1, \"era");
        SpoolEraser OpenEraser() => new(spool, new Lock(), _folder.Root, _reports.Add);

        OpenEraser().Erase([new(Examples.WearerId, Examples.Now)], CancellationToken.None);

        Assert.True(OpenEraser().IsErased(Examples.Reading() with { IsBackfill = true }));
        Assert.Contains("erased.json", Assert.Single(_reports));
    }

    [Fact]
    public void Two_gateways_cannot_share_a_spool()
    {
        using var first = Open();

        Assert.Contains("another gateway", Assert.Throws<UserException>(() => Open()).Message);
    }

    [Fact]
    public void A_newer_spool_is_left_untouched()
    {
        string header = _folder.Write("spool.json", """{"version": 2}""");

        Assert.Contains("version 2", Assert.Throws<UserException>(() => Open()).Message);
        Assert.Equal([header], Directory.GetFiles(_folder.Root));
    }

    private static void Append(Spool spool, params string[] batches) =>
        Array.ForEach(batches, json => spool.Append(Encoding.UTF8.GetBytes(json)));

    private static List<string> ReadAll(Spool spool)
    {
        var all = new List<string>();
        for (long from = 0; from < spool.NextBatch;)
        {
            (var batches, from) = spool.Read(from, long.MaxValue);
            all.AddRange(batches.Select(Encoding.UTF8.GetString));
        }

        return all;
    }

    private Spool Open(SpoolLimits? limits = null) => new(_folder.Root, limits ?? SpoolLimits.Default, _time, _reports.Add);
}
