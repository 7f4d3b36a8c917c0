using System.Collections;
using Aed.Station.Storage;

namespace Aed.Benchmarks.Soak;

/// <summary>The console's log, held against what the wearables made.</summary>
internal sealed record LogAudit(long Made, long Logged, long Backfilled, long Doubled, long Lost, long Wiped)
{
    public static LogAudit Of(LogReader log, IReadOnlyList<SoakWearer> wearers)
    {
        var boots = wearers
            .SelectMany(wearer => wearer.Boots, (wearer, boot) => (Key: (wearer.Wearable.Id, Boot: boot.Key), Tally: boot.Value))
            .ToDictionary(boot => boot.Key, boot => (boot.Tally, IsLogged: new BitArray(boot.Tally.Made)));
        long logged = 0, backfilled = 0, doubled = 0;
        log.Read(database =>
        {
            foreach (var reading in LogReader.ReadReadings(database, new LogFilter()).Select(row => row.Reading))
            {
                var (tally, isLogged) = boots[(reading.WearerId, reading.Boot)];
                if (reading.Sequence < tally.Made)
                {
                    doubled += isLogged[(int)reading.Sequence] ? 1 : 0;
                    backfilled += reading.IsBackfill ? 1 : 0;
                    isLogged[(int)reading.Sequence] = true;
                    logged++;
                }
            }

            return logged;
        });

        long Missing(bool wasFetchable) => boots.Values.Sum(boot =>
            Enumerable.Range(0, boot.Tally.Made)
                .Count(sequence => !boot.IsLogged[sequence] && sequence < boot.Tally.Fetchable == wasFetchable));

        return new LogAudit(
            boots.Values.Sum(boot => (long)boot.Tally.Made), logged, backfilled, doubled, Missing(true), Missing(false));
    }
}
