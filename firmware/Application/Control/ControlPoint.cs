using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>Carries out a host's commands.</summary>
internal sealed class ControlPoint(DeviceParts device)
{
    public readonly SiteUpload Upload = new(device.Locator);

    public CommandResult Execute(byte[] frame)
    {
        byte[]? command = device.Guard.Verify(frame);
        if (command == null)
        {
            return CommandResult.BadSignature;
        }

        ControlWrite? write = ControlWrite.Decode(command);
        CommandResult result = write == null ? ControlWrite.Validate(command) : Execute(write.Opcode, write.Arguments);
        if (result == CommandResult.Accepted)
        {
            device.Guard.SpendToken();
        }

        return result;
    }

    private CommandResult Execute(Opcode opcode, byte[] arguments)
    {
        switch (opcode)
        {
            case Opcode.Anchor:
                return Anchor(Bytes.Read(arguments, 0, 4), Bytes.ReadSigned(arguments, 4, 1));
            case Opcode.BeginSite:
                return Upload.Begin(Bytes.Read(arguments, 0, 2));
            case Opcode.SiteData:
                return Upload.Add(arguments);
            case Opcode.CommitSite:
                return Upload.Commit(Bytes.Read(arguments, 0, 4));
            case Opcode.Sleep when device.Alarms.IsRaised || device.Locator.Estimate.HasFallen:
            case Opcode.RunCheck when device.Check != null:
                return CommandResult.Busy;
            case Opcode.Sleep:
                device.Sleep.TakeOff(device.NowMs);
                break;
            case Opcode.RunCheck:
                device.StartCheck((SensorCheck)arguments[0]);
                break;
            case Opcode.ForgetSite:
                device.Locator.SetSite(new byte[0]);
                break;
            case Opcode.Zero:
                device.Locator.Estimator.Zero();
                break;
            case Opcode.SetMethod:
                SetMethod((Method)arguments[0]);
                break;
            case Opcode.SetProfile:
                SetProfile((Profile)arguments[0]);
                break;
            case Opcode.Evacuate:
                device.Alarms.Evacuate(arguments[0] != 0);
                break;
            case Opcode.ResetAlarm:
                device.Alarms.Reset();
                break;
            case Opcode.SetRawStream:
                SetRawStream((RawStreamMode)arguments[0]);
                break;
        }

        return CommandResult.Accepted;
    }

    private CommandResult Anchor(int siteId, int level)
    {
        SiteTable? site = device.Locator.Site;
        if (site == null || site.Id != siteId)
        {
            return CommandResult.WrongSite;
        }

        return device.Locator.Anchor(level) ? CommandResult.Accepted : CommandResult.UnknownFloor;
    }

    // Hosts repeat their settings at each connection, which must neither wear the flash nor disturb the estimator.
    private void SetMethod(Method method)
    {
        if (method != device.Settings.Method)
        {
            device.Locator.Estimator.SetMethod(method);
            device.Settings.Method = method;
            device.Settings.Save();
        }
    }

    private void SetProfile(Profile profile)
    {
        if (profile != device.Settings.Profile)
        {
            device.Settings.Profile = profile;
            device.Settings.Save();
        }
    }

    private void SetRawStream(RawStreamMode mode)
    {
        if (mode == RawStreamMode.OnFromRestart)
        {
            device.Locator.Restart();
        }

        if (mode == RawStreamMode.Off)
        {
            device.Sampler.IsStreaming = false;
        }
        else if (!device.Sampler.IsStreaming)
        {
            device.Sampler.StartStream();
        }
    }
}
