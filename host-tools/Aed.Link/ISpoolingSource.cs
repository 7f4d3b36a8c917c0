namespace Aed.Link;

/// <summary>A source that keeps readings of its own, and so must know what becomes of those that it delivers.</summary>
internal interface ISpoolingSource : IWearerSource
{
    /// <summary>Set before running, where the readings are logged.</summary>
    IConsoleLog? Log { get; set; }
}

/// <summary>What a source may know of the log that its readings go to.</summary>
internal interface IConsoleLog
{
    /// <summary>False while readings pile up in memory. The spools can keep a backlog, so it is not fetched meanwhile.</summary>
    bool HasRoom { get; }

    /// <summary>False while any reading that was delivered may not reach the disk.</summary>
    bool IsWhole { get; }

    IReadOnlyList<Erasure> ReadErasures();

    /// <summary>Tells whoever watches the page what became of the broker or a gateway.</summary>
    void Note(string message);
}

/// <summary>All that a wearable measured up to this moment is to be forgotten.</summary>
internal sealed record Erasure(string WearerId, DateTimeOffset At);
