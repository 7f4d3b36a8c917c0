using System.Collections.Concurrent;
using Tmds.DBus.Protocol;

namespace Aed.Bluetooth.BlueZ;

/// <summary>Answers BlueZ's pairing questions: yes for a pairing that this process began, no for any other.</summary>
internal sealed class PairingAgent(BlueZBus bus) : IPathMethodHandler
{
    private readonly ConcurrentDictionary<string, bool> _devicesBeingPaired = new();

    public string Path => "/aed/agent";

    public bool HandlesChildPaths => false;

    public async Task PairAsync(string devicePath, CancellationToken cancellation)
    {
        await RegisterAsync(cancellation);
        _devicesBeingPaired[devicePath] = true;
        try
        {
            await bus.CallAsync(new MethodCall(devicePath, BlueZNames.Device, "Pair"), cancellation);
        }
        catch (DBusErrorReplyException problem) when (problem.Is("AlreadyExists"))
        {
        }
        finally
        {
            _devicesBeingPaired.TryRemove(devicePath, out _);
        }
    }

    public ValueTask HandleMethodAsync(MethodContext context)
    {
        bool isAgreed = context.Request.MemberAsString switch
        {
            "Release" or "Cancel" => true,
            "RequestAuthorization" or "RequestConfirmation" =>
                _devicesBeingPaired.ContainsKey(context.Request.GetBodyReader().ReadObjectPathAsString()),
            _ => false,
        };
        if (isAgreed)
        {
            context.ReplyEmpty();
        }
        else
        {
            context.ReplyError("org.bluez.Error.Rejected", "aed did not ask for this pairing");
        }

        return ValueTask.CompletedTask;
    }

    // Done before every pairing, because a restarted daemon has forgotten its agents.
    private async Task RegisterAsync(CancellationToken cancellation)
    {
        var register = new MethodCall(BlueZNames.ManagerPath, BlueZNames.AgentManager, "RegisterAgent", "os", (ref writer) =>
        {
            writer.WriteObjectPath(Path);
            writer.WriteString("NoInputNoOutput");
        });
        try
        {
            await bus.CallAsync(register, cancellation);
        }
        catch (DBusErrorReplyException problem) when (problem.Is("AlreadyExists"))
        {
        }
    }
}
