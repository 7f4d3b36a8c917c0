using Aed.Firmware.Protocol;
using Aed.Link;

namespace Aed.Station.State;

/// <summary>
/// What one wearable still has to be told. Orders are worked out from what it last reported, not queued,
/// so they reach a wearable that was out of reach or has rebooted, and never arrive out of date.
/// </summary>
internal sealed class StandingOrders
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);

    private bool _isSending;
    private (WearerCommand Command, DateTimeOffset At)? _retry;
    private int? _bootWithProfile;
    private bool _mustStopRaw;
    private bool _mustRestartEstimator;

    public EvacuationReply Evacuation { get; } = new();

    public RawRecording? Recording { get; private set; }

    public DateTimeOffset RawHeardAt { get; set; }

    /// <param name="restartsEstimator">Zeroes the height, and makes a replay of the recording start from the same state.</param>
    public void SetRecording(RawRecording? recording, bool restartsEstimator)
    {
        _mustRestartEstimator = restartsEstimator && recording is not null;
        _mustStopRaw = recording is null;
        Recording = recording;
    }

    /// <summary>The most urgent command that is due. The caller must report its outcome to <see cref="Complete"/>.</summary>
    public WearerCommand? TakeNext(Reading reading, bool isEvacuating, Profile? profile, DateTimeOffset now)
    {
        var command = _isSending ? null : Evacuation.FindDue(reading, isEvacuating) ?? FindRoutine(reading, profile, now);
        if (command is null || (command == _retry?.Command && now < _retry?.At))
        {
            return null;
        }

        _isSending = true;
        return command;
    }

    public void Complete(WearerCommand command, CommandOutcome outcome, int boot, DateTimeOffset now)
    {
        _isSending = false;
        bool isAccepted = outcome == CommandOutcome.Accepted;
        bool waitsForEffect = command is EvacuateCommand or RawStreamCommand { IsOn: true };
        _retry = isAccepted && !waitsForEffect ? null : (command, now + RetryAfter);
        if (!isAccepted)
        {
            return;
        }

        switch (command)
        {
            case EvacuateCommand order:
                Evacuation.NoteAccepted(order);
                break;
            case ProfileCommand:
                _bootWithProfile = boot;
                break;
            case RawStreamCommand { RestartsEstimator: true }:
                _mustRestartEstimator = false;
                break;
            case RawStreamCommand { IsOn: false }:
                _mustStopRaw = false;
                break;
        }
    }

    public void SetBack(TimeSpan step)
    {
        _retry = null;
        RawHeardAt = RawHeardAt.Less(step);
    }

    private WearerCommand? FindRoutine(Reading reading, Profile? profile, DateTimeOffset now)
    {
        if (profile is { } wanted && _bootWithProfile != reading.Boot)
        {
            return new ProfileCommand(wanted);
        }

        if (Recording is not null && (_mustRestartEstimator || now - RawHeardAt > RetryAfter))
        {
            return new RawStreamCommand(true, _mustRestartEstimator);
        }

        return _mustStopRaw ? new RawStreamCommand(false) : null;
    }
}
