using Aed.Bluetooth.BlueZ;
using Tmds.DBus.Protocol;
using PropertyTable = System.Collections.Generic.Dictionary<string, Tmds.DBus.Protocol.VariantValue>;

namespace Aed.Link.Tests.StandIn;

/// <summary>The server's side of D-Bus's ObjectManager and Properties interfaces.</summary>
internal sealed class ExportedObjects(DBusConnection bus)
{
    private const string ObjectManager = "org.freedesktop.DBus.ObjectManager";

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Dictionary<string, PropertyTable>> _objects = [];

    public void Add(string path, string @interface, PropertyTable properties)
    {
        lock (_lock)
        {
            _objects.TryAdd(path, []);
            _objects[path][@interface] = properties;
            Signal("/", ObjectManager, "InterfacesAdded", "oa{sa{sv}}", (ref writer) =>
                Write(ref writer, path, new() { [@interface] = properties }));
        }
    }

    public void RemoveWhere(Func<string, bool> isRemoved)
    {
        lock (_lock)
        {
            foreach (var (path, interfaces) in _objects.Where(entry => isRemoved(entry.Key)).Reverse().ToList())
            {
                _objects.Remove(path);
                Signal("/", ObjectManager, "InterfacesRemoved", "oas", (ref writer) =>
                {
                    writer.WriteObjectPath(path);
                    writer.WriteArray(interfaces.Keys.ToArray());
                });
            }
        }
    }

    public VariantValue? Get(string path, string @interface, string property)
    {
        lock (_lock)
        {
            return _objects.GetValueOrDefault(path)?.GetValueOrDefault(@interface)?.TryGetValue(property, out var value) == true
                ? value
                : (VariantValue?)null;
        }
    }

    public void Set(string path, string @interface, string property, VariantValue value)
    {
        lock (_lock)
        {
            if (_objects.TryGetValue(path, out var interfaces))
            {
                interfaces[@interface][property] = value;
                Signal(path, "org.freedesktop.DBus.Properties", "PropertiesChanged", "sa{sv}as", (ref writer) =>
                {
                    writer.WriteString(@interface);
                    writer.WriteDictionary(new PropertyTable { [property] = value });
                    writer.WriteArray(Array.Empty<string>());
                });
            }
        }
    }

    public void ReplyWithAll(MethodContext context)
    {
        lock (_lock)
        {
            context.ReplyWith("a{oa{sa{sv}}}", (ref writer) =>
            {
                var start = writer.WriteDictionaryStart();
                foreach (var (path, interfaces) in _objects)
                {
                    writer.WriteDictionaryEntryStart();
                    Write(ref writer, path, interfaces);
                }

                writer.WriteDictionaryEnd(start);
            });
        }
    }

    private static void Write(ref MessageWriter writer, string path, Dictionary<string, PropertyTable> interfaces)
    {
        writer.WriteObjectPath(path);
        var start = writer.WriteDictionaryStart();
        foreach (var (@interface, properties) in interfaces)
        {
            writer.WriteDictionaryEntryStart();
            writer.WriteString(@interface);
            writer.WriteDictionary(properties);
        }

        writer.WriteDictionaryEnd(start);
    }

    private void Signal(string path, string @interface, string member, string signature, BodyWriter writeBody)
    {
        try
        {
            var writer = bus.GetMessageWriter();
            writer.WriteSignalHeader(null, path, @interface, member, signature);
            writeBody(ref writer);
            bus.TrySendMessage(writer.CreateMessage());
        }
        catch (Exception problem) when (problem is ObjectDisposedException or DBusExceptionBase)
        {
            // The stand-in has been stopped, and its links are closing.
        }
    }
}
