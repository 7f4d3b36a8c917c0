using Tmds.DBus.Protocol;

namespace Aed.Bluetooth.BlueZ;

/// <summary>Answers method calls made to the objects that this process exports.</summary>
internal static class Replies
{
    public static void ReplyEmpty(this MethodContext context) => context.ReplyWith(null, null);

    public static void ReplyWith(this MethodContext context, string? signature, BodyWriter? writeBody)
    {
        var writer = context.CreateReplyWriter(signature);
        try
        {
            writeBody?.Invoke(ref writer);
            context.Reply(writer.CreateMessage());
        }
        finally
        {
            writer.Dispose();
        }
    }
}
