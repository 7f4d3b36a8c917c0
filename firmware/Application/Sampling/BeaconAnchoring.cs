using Aed.Firmware.Drivers;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>
/// Takes the floor from a beacon of the site that is close by. A scan hides the wearable from hosts and restarts the Bluetooth
/// stack, so it is short and rare, and waits until no host is connected, the wearer is still and no alarm stands.
/// </summary>
internal sealed class BeaconAnchoring(IPeripheral radio, HostLink link, Locator locator)
{
    private const int WindowMs = 1400;
    private const int QuietBeforeScanMs = 3000;
    private const int ConfirmAfterMs = 2000;
    private const int ShortestWaitMs = 15000;
    private const int LongestWaitMs = 15 * 60000;

    // While the floor is in doubt, a new place is worth a try sooner.
    private const int LongestWaitAfterWalkMs = 30000;
    private const int WaitWhenCertainMs = 2 * 60000;
    private const int WalkSteps = 10;

    // Signal lost beyond the first metre. A concrete slab alone takes 15 dB or more; 9 dB is about 2.5 m of open air.
    private const int NearDb = 9;
    private const int MarginOverOtherFloorsDb = 6;
    private const int Unheard = 1000;

    // The stack reports each beacon about once a window, and one signal strength is too noisy to act on.
    private const int WindowsToAnchor = 2;
    private const int WindowsToOverrule = 3;

    public bool IsScanning;

    private long _unquietAtMs;
    private long _scannedAtMs = -LongestWaitMs;
    private int _waitMs = ShortestWaitMs;
    private int _stepsAtScan;
    private int _candidateLevel;
    private int _agreeingWindows;

    // The two nearest floors are all that is kept, however many advertisers there are.
    private int _nearestLevel;
    private int _nearestLossDb;
    private int _otherFloorLossDb;

    public void Update(long nowMs, bool isAlarmRaised)
    {
        Estimate estimate = locator.Estimate;
        if (link.IsConnected || isAlarmRaised || estimate.Activity != Activity.Still || locator.Site == null)
        {
            _unquietAtMs = nowMs;
            _agreeingWindows = 0;
            if (IsScanning)
            {
                EndScan(nowMs);
            }
        }
        else if (IsScanning)
        {
            if (nowMs - _scannedAtMs >= WindowMs)
            {
                EndScan(nowMs);
                Judge(estimate);
            }
        }
        else if (nowMs - _unquietAtMs >= QuietBeforeScanMs && nowMs - _scannedAtMs >= CurrentWaitMs(estimate))
        {
            IsScanning = true;
            _scannedAtMs = nowMs;
            _stepsAtScan = estimate.Steps;
            _nearestLevel = BeaconFrame.NoLevel;
            _nearestLossDb = Unheard;
            _otherFloorLossDb = Unheard;
            radio.StartScan();
        }
    }

    public void OnAdvertisement(byte[] advertisingData, int rssiDbm)
    {
        BeaconFrame? beacon = IsScanning ? BeaconAdvertisement.Parse(advertisingData) : null;
        int level = beacon == null || locator.Site == null ? BeaconFrame.NoLevel : BeaconFloors.LevelOf(locator.Site, beacon);

        // 127 is how Bluetooth says that it has no signal strength.
        if (level == BeaconFrame.NoLevel || rssiDbm >= 0)
        {
            return;
        }

        int lossDb = beacon!.PowerAt1MDbm - rssiDbm;
        if (lossDb < _nearestLossDb)
        {
            _otherFloorLossDb = level == _nearestLevel ? _otherFloorLossDb : _nearestLossDb;
            _nearestLevel = level;
            _nearestLossDb = lossDb;
        }
        else if (level != _nearestLevel && lossDb < _otherFloorLossDb)
        {
            _otherFloorLossDb = lossDb;
        }
    }

    private int CurrentWaitMs(Estimate estimate)
    {
        if (_agreeingWindows > 0)
        {
            return ConfirmAfterMs;
        }

        int afterWalkMs = estimate.IsFloorCertain ? WaitWhenCertainMs : LongestWaitAfterWalkMs;
        return estimate.Steps - _stepsAtScan >= WalkSteps && afterWalkMs < _waitMs ? afterWalkMs : _waitMs;
    }

    private void EndScan(long nowMs)
    {
        IsScanning = false;
        _scannedAtMs = nowMs;
        radio.StopScan();
    }

    // A beacon on the ceiling below is nearer to the calf than any on its own floor, so no signal strength can rule that out.
    private bool IsExplainedBy(Estimate estimate) => estimate.IsFloorCertain
        && (_nearestLevel == estimate.FloorLevel || locator.Site!.IsJustBelow(_nearestLevel, estimate.FloorLevel));

    private void Judge(Estimate estimate)
    {
        bool isNear = _nearestLossDb <= NearDb && _otherFloorLossDb - _nearestLossDb >= MarginOverOtherFloorsDb;
        bool agreesWithLastWindow = _agreeingWindows == 0 || _nearestLevel == _candidateLevel;
        if (!isNear || !agreesWithLastWindow || IsExplainedBy(estimate))
        {
            _agreeingWindows = 0;
            _waitMs = _waitMs < LongestWaitMs / 2 ? _waitMs * 2 : LongestWaitMs;
            return;
        }

        _candidateLevel = _nearestLevel;
        if (++_agreeingWindows >= (estimate.IsFloorCertain ? WindowsToOverrule : WindowsToAnchor))
        {
            _agreeingWindows = 0;
            _waitMs = WaitWhenCertainMs;
            locator.Anchor(_candidateLevel);
        }
    }
}
