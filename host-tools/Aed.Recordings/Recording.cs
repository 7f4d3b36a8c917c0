using Aed.Common;
using Aed.Recordings.Formats;
using Aed.Recordings.Input;
using Aed.Recordings.Ordering;

namespace Aed.Recordings;

/// <summary>A recording in any supported format, recognised by content and streamed in constant memory.</summary>
internal sealed class Recording
{
    private readonly string _path;
    private readonly RecognisedFormat _format;

    private Recording(string path, RecognisedFormat format, ImportNotes notes)
    {
        _path = path;
        _format = format;
        Notes = notes;
    }

    public string FormatName => _format.Name;

    public bool IsFromPhone => _format.IsFromPhone;

    public IEnumerable<string> FileNames => _format.Streams.Select(stream => stream.File.Name);

    /// <summary>Complete once the recording has been read to its end.</summary>
    public ImportNotes Notes { get; }

    /// <summary>How much has been read, from 0 to 1.</summary>
    public double Progress =>
        (double)_format.Streams.Sum(stream => stream.File.BytesRead)
            / Math.Max(1, _format.Streams.Sum(stream => stream.File.Length));

    /// <param name="path">A file, a gzipped file, a zip archive or a folder.</param>
    public static Recording Open(string path, ImportOptions? options = null)
    {
        var notes = new ImportNotes();
        return new Recording(path, FormatRecogniser.Recognise(path, options ?? new ImportOptions(), notes), notes);
    }

    /// <summary>Samples and observations in time order. Sample times rise strictly.</summary>
    public IEnumerable<Entry> ReadEntries()
    {
        var streams = _format.Streams.Select(stream => TimeOrder.Sort(stream.Entries, stream.File.Name)).ToList();
        var check = new PlausibilityCheck(_path, Notes);
        bool isEmpty = true;
        foreach (var entry in SampleAssembler.Assemble(check.Filter(TimeOrder.Merge(streams)), _path, Notes))
        {
            isEmpty = false;
            yield return entry;
        }

        if (isEmpty)
        {
            throw new UserException($"{_path} holds no readings.");
        }
    }

    public IEnumerable<Sample> ReadSamples()
    {
        foreach (var entry in ReadEntries())
        {
            if (entry.Observation is null)
            {
                yield return entry.Sample;
            }
        }
    }
}
