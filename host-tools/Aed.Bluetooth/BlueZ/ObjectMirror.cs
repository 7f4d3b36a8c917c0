using Tmds.DBus.Protocol;
using PropertyTable = System.Collections.Generic.Dictionary<string, Tmds.DBus.Protocol.VariantValue>;

namespace Aed.Bluetooth.BlueZ;

/// <summary>New values for one interface of one object. Values is null when the interface has gone.</summary>
internal sealed record ObjectChange(string Path, string Interface, IReadOnlyDictionary<string, VariantValue>? Values)
{
    public bool IsRemoval => Values is null;

    public VariantValue? this[string property] =>
        Values is not null && Values.TryGetValue(property, out var value) ? value : (VariantValue?)null;

    public bool IsRemovalOrClears(string flag) => IsRemoval || this[flag]?.GetBool() == false;
}

/// <summary>A local copy of BlueZ's objects and their properties, fed by its signals.</summary>
internal sealed class ObjectMirror
{
    private readonly Lock _lock = new();
    private readonly Dictionary<(string Path, string Interface), PropertyTable> _objects = [];

    /// <summary>Raised on the bus's thread, in the order that BlueZ sent the changes.</summary>
    public event Action<ObjectChange>? Changed;

    public VariantValue? Get(string path, string @interface, string property)
    {
        lock (_lock)
        {
            return _objects.TryGetValue((path, @interface), out var values) && values.TryGetValue(property, out var value)
                ? value
                : (VariantValue?)null;
        }
    }

    public bool IsSet(string path, string @interface, string flag) => Get(path, @interface, flag)?.GetBool() == true;

    public List<string> Find(string @interface, string under = "")
    {
        string prefix = under + "/";
        lock (_lock)
        {
            return [.. _objects.Keys
                .Where(key => key.Interface == @interface && key.Path.StartsWith(prefix, StringComparison.Ordinal))
                .Select(key => key.Path)
                .Order(StringComparer.Ordinal)];
        }
    }

    /// <summary>Takes the reply to GetManagedObjects.</summary>
    public void Load(Message reply)
    {
        var reader = reply.GetBodyReader();
        var end = reader.ReadDictionaryStart();
        while (reader.HasNext(end))
        {
            ReadObject(ref reader);
        }
    }

    public void Apply(Message signal)
    {
        var reader = signal.GetBodyReader();
        switch (signal.MemberAsString)
        {
            case "InterfacesAdded":
                ReadObject(ref reader);
                break;
            case "InterfacesRemoved":
                string path = reader.ReadObjectPathAsString();
                Remove(reader.ReadArrayOfString().Select(@interface => (path, @interface)));
                break;
            case "PropertiesChanged":
                string changedInterface = reader.ReadString();
                var changed = reader.ReadDictionaryOfStringToVariantValue();
                Update(signal.PathAsString!, changedInterface, changed, invalidated: reader.ReadArrayOfString());
                break;
        }
    }

    /// <summary>Removes everything, for when BlueZ has stopped.</summary>
    public void Clear()
    {
        List<(string, string)> all;
        lock (_lock)
        {
            all = [.. _objects.Keys];
        }

        Remove(all);
    }

    private void ReadObject(ref Reader reader)
    {
        string path = reader.ReadObjectPathAsString();
        var end = reader.ReadDictionaryStart();
        while (reader.HasNext(end))
        {
            Update(path, reader.ReadString(), reader.ReadDictionaryOfStringToVariantValue(), []);
        }
    }

    private void Update(string path, string @interface, PropertyTable changed, string[] invalidated)
    {
        lock (_lock)
        {
            if (!_objects.TryGetValue((path, @interface), out var values))
            {
                _objects[(path, @interface)] = values = [];
            }

            foreach (var (property, value) in changed)
            {
                values[property] = value;
            }

            foreach (string property in invalidated)
            {
                values.Remove(property);
            }
        }

        Changed?.Invoke(new ObjectChange(path, @interface, changed));
    }

    private void Remove(IEnumerable<(string Path, string Interface)> keys)
    {
        foreach (var key in keys)
        {
            lock (_lock)
            {
                _objects.Remove(key);
            }

            Changed?.Invoke(new ObjectChange(key.Path, key.Interface, null));
        }
    }
}
