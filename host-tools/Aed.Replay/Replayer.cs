using Aed.Recordings;

namespace Aed.Replay;

/// <summary>Runs a height method over samples and reports it at a steady rate.</summary>
internal static class Replayer
{
    public const double RowPeriodS = 0.2;

    /// <summary>A longer gap is a break between recordings, and gets no rows beyond this.</summary>
    public const double MaxFilledGapS = 600;

    /// <summary>Causal: a row is made before any later sample reaches the tracker. The last sample always has a row.</summary>
    public static IEnumerable<ReplayRow> Run(IEnumerable<Sample> samples, IHeightTracker tracker)
    {
        const double SameTimeS = 0.0005;
        double startS = double.NaN;
        double latestS = double.NaN;
        long rows = 0;
        foreach (var sample in samples)
        {
            if (double.IsNaN(startS))
            {
                startS = sample.TimeS;
            }

            for (double rowS; (rowS = startS + (rows * RowPeriodS)) < sample.TimeS - SameTimeS; rows++)
            {
                if (rowS - latestS > MaxFilledGapS)
                {
                    (startS, rows) = (sample.TimeS, 0);
                    break;
                }

                yield return ReplayRow.Of(tracker.Estimate, rowS, Math.Max(0, rowS - latestS));
            }

            tracker.Add(sample);
            latestS = sample.TimeS;
        }

        if (!double.IsNaN(latestS))
        {
            yield return ReplayRow.Of(tracker.Estimate, latestS, 0);
        }
    }
}
