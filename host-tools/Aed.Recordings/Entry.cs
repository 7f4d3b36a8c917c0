namespace Aed.Recordings;

/// <summary>The next thing in a recording: a sample, or an observation when Observation is not null.</summary>
internal readonly record struct Entry(Sample Sample, Observation? Observation = null)
{
    public double TimeS => Sample.TimeS;

    public static Entry Of(Observation observation) => new(new Sample(observation.TimeS, null), observation);
}
