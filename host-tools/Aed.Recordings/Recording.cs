using Aed.Common;
using Aed.Recordings.Formats;
using Aed.Recordings.Input;
using Aed.Recordings.Ordering;

namespace Aed.Recordings;

/// <summary>A recording in any supported format, recognised by content and streamed in constant memory.</summary>
internal sealed class Recording
{
    private readonly string _path;
    private readonly IReadOnlyList<InputFile> _files;
    private readonly RecognisedFormat _format;

    private Recording(string path, ImportOptions options)
    {
        _path = path;
        _files = InputFile.List(path);
        _format = FormatRecogniser.Recognise(path, _files, options, Notes);
    }

    public string FormatName => _format.Name;

    public bool IsFromPhone => _format.IsFromPhone;

    /// <summary>What was named and, of a folder, every file in it.</summary>
    public IEnumerable<string> Paths => _files.Select(file => file.Name).Prepend(_path);

    /// <summary>Complete once the recording has been read to its end.</summary>
    public ImportNotes Notes { get; } = new();

    /// <summary>How much has been read, from 0 to 1.</summary>
    public double Progress =>
        (double)_format.Streams.Sum(stream => stream.File.BytesRead)
            / Math.Max(1, _format.Streams.Sum(stream => stream.File.Length));

    /// <param name="path">A file, a gzipped file, a zip archive or a folder.</param>
    public static Recording Open(string path, ImportOptions? options = null) => new(path, options ?? new ImportOptions());

    /// <summary>Samples and observations in time order. Sample times rise strictly.</summary>
    public IEnumerable<Entry> ReadEntries()
    {
        var check = new PlausibilityCheck(_path, Notes);
        var assembler = new SampleAssembler(_path, Notes);
        bool isEmpty = true;
        foreach (var entry in TimeOrder.Merge(_format.Streams.Select(stream => TimeOrder.Sort(stream.Entries, stream.File.Name))))
        {
            var reading = entry.Sample;
            check.Mend(ref reading);
            if (assembler.TryClose(reading.TimeS, out var sample))
            {
                isEmpty = false;
                yield return new Entry(sample);
            }

            assembler.Add(reading);
            if (entry.Observation is not null)
            {
                isEmpty = false;
                yield return entry;
            }
        }

        check.Finish();
        if (assembler.TryClose(double.PositiveInfinity, out var last))
        {
            yield return new Entry(last);
        }
        else if (isEmpty)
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
