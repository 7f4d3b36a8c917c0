using Aed.Recordings.Input;

namespace Aed.Recordings.Formats;

/// <summary>A recording's format, and its files: one, or one for each sensor.</summary>
internal sealed record RecognisedFormat(string Name, IReadOnlyList<EntryStream> Streams, bool IsFromPhone = false);
