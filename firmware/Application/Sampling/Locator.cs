using Aed.Firmware.Drivers;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>The estimator, with the site, the floor and any fall that it must get back after a reboot.</summary>
internal sealed class Locator
{
    // Floors that an elevator passes are not worth a write to flash.
    private const int SettleMs = 3000;

    public AltitudeEstimator Estimator = new();

    /// <summary>The estimator's, kept here to save the loop a step.</summary>
    public Estimate Estimate;

    public SiteTable? Site;
    public int SiteCrc;

    /// <summary>Counted before the estimator was last restarted.</summary>
    public int EarlierSteps;

    public int EarlierStrides;

    private readonly Settings _settings;
    private readonly FlashRecord _siteRecord;
    private int _lastFloor = ReadingFrame.NoFloor;
    private long _floorSinceMs;

    public Locator(Settings settings, IFlash flash)
    {
        _settings = settings;
        _siteRecord = new FlashRecord(flash, "site");
        Estimate = Estimator.Estimate;
        Estimate.HasFallen = (settings.LatchedConditions & ConditionBits.Fallen) != 0;
        Estimator.SetMethod(settings.Method);
        Adopt(_siteRecord.Load() ?? new byte[0]);
        bool isSameSite = Site != null && Site.Id == settings.FloorSiteId;
        LoadFloors(isSameSite ? settings.Floor : ReadingFrame.NoFloor, isCertain: false);
    }

    private int Floor => Estimate.HasFloor ? Estimate.FloorLevel : ReadingFrame.NoFloor;

    /// <summary>Takes a valid encoded table, or no bytes for no site. A new edition of the same site keeps the floor.</summary>
    public void SetSite(byte[] table)
    {
        SiteTable? earlier = Site;
        int earlierCrc = SiteCrc;
        Adopt(table);
        if (SiteCrc == earlierCrc)
        {
            return;
        }

        _siteRecord.Save(table, FlashRecord.NewBuffer(table.Length));
        bool keepsFloor = earlier != null && Site != null && earlier.Id == Site.Id;
        LoadFloors(keepsFloor ? Floor : ReadingFrame.NoFloor, Estimate.IsFloorCertain);
        SaveFloor();
    }

    public bool Anchor(int level)
    {
        bool isKnown = Estimator.Anchor(level);
        SaveFloor();
        return isKnown;
    }

    /// <summary>Starts a new estimator at height zero, on the same floor.</summary>
    public void Restart()
    {
        Estimate earlier = Estimate;
        int floor = Floor;
        EarlierSteps += earlier.Steps;
        EarlierStrides += earlier.Strides;
        Estimator = new AltitudeEstimator();
        Estimate = Estimator.Estimate;
        Estimate.HasFallen = earlier.HasFallen;
        Estimator.SetMethod(_settings.Method);
        LoadFloors(floor, earlier.IsFloorCertain);
    }

    public void RememberFloor(long nowMs)
    {
        int floor = Floor;
        if (floor != _lastFloor)
        {
            _lastFloor = floor;
            _floorSinceMs = nowMs;
        }
        else if (floor != _settings.Floor && nowMs - _floorSinceMs >= SettleMs)
        {
            SaveFloor();
        }
    }

    private void SaveFloor()
    {
        int floor = Floor;
        int siteId = Site == null ? 0 : Site.Id;
        if (floor != _settings.Floor || siteId != _settings.FloorSiteId)
        {
            _settings.Floor = floor;
            _settings.FloorSiteId = siteId;
            _settings.Save();
        }
    }

    private void Adopt(byte[] table)
    {
        Site = SiteTable.Decode(table);
        SiteCrc = Site == null ? 0 : Bytes.Crc32(table, 0, table.Length);
    }

    private void LoadFloors(int floor, bool isCertain)
    {
        int count = Site == null ? 0 : Site.Levels.Length;
        var levels = new int[count];
        var heightsM = new float[count];
        for (int i = 0; i < count; i++)
        {
            levels[i] = Site!.Levels[i];
            heightsM[i] = Site.HeightsCm[i] / 100f;
        }

        Estimator.SetFloors(levels, heightsM, count);
        if (floor != ReadingFrame.NoFloor && isCertain)
        {
            Estimator.Anchor(floor);
        }
        else if (floor != ReadingFrame.NoFloor)
        {
            Estimator.Resume(floor);
        }
    }
}
