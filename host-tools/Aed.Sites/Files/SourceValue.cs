using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Aed.Common;

namespace Aed.Sites.Files;

/// <summary>A JSON value that remembers where it stood, which System.Text.Json's own trees do not.</summary>
internal sealed class SourceValue
{
    public const int MaxTextLength = 200;

    private const int MaxQuotedLength = 40;

    private readonly SourceFile _source;
    private readonly long _offset;
    private readonly JsonTokenType _type;
    private readonly string _name;
    private readonly string _scalar = "";
    private readonly List<SourceValue> _children = [];
    private bool _wasRead;

    private SourceValue(SourceFile source, string name, ref Utf8JsonReader reader)
    {
        _source = source;
        _name = name;
        _offset = reader.TokenStartIndex;
        _type = reader.TokenType;
        if (_type is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            _scalar = _type == JsonTokenType.String ? ReadString(ref reader) : Encoding.UTF8.GetString(reader.ValueSpan);
            return;
        }

        HashSet<string>? fieldNames = null;
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            string childName = $"an item of {name}";
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                childName = $"\"{ReadString(ref reader)}\"";
                if (!(fieldNames ??= []).Add(childName))
                {
                    throw source.ErrorAt(reader.TokenStartIndex, $"{childName} is given twice.");
                }

                reader.Read();
            }

            _children.Add(new SourceValue(source, childName, ref reader));
        }
    }

    public static SourceValue Parse(SourceFile source, string name)
    {
        try
        {
            var reader = new Utf8JsonReader(source.Utf8Bytes, SourceFile.JsonOptions);
            reader.Read();
            var root = new SourceValue(source, name, ref reader);
            reader.Read(); // Throws if anything follows.
            return root;
        }
        catch (JsonException problem)
        {
            throw source.SyntaxError(problem);
        }
    }

    /// <summary>Null where the field is absent or null.</summary>
    public SourceValue? Optional(string field)
    {
        Expect(_type == JsonTokenType.StartObject, "an object in { }");
        string quoted = $"\"{field}\"";
        var child = _children.Find(candidate => candidate._name == quoted);
        child?._wasRead = true;
        return child?._type == JsonTokenType.Null ? null : child;
    }

    public SourceValue Required(string field) => Optional(field) ?? throw Error($"{_name} has no \"{field}\".");

    public IReadOnlyList<SourceValue> Items()
    {
        Expect(_type == JsonTokenType.StartArray, "a list in [ ]");
        _children.ForEach(item => item._wasRead = true);
        return _children;
    }

    public string Text()
    {
        Expect(_type == JsonTokenType.String && !string.IsNullOrWhiteSpace(_scalar), "text in quotes");
        Expect(_scalar.Length <= MaxTextLength && !_scalar.Any(char.IsControl), $"one line of up to {MaxTextLength} characters");
        return _scalar.Trim();
    }

    public string Text(Regex pattern, string expected)
    {
        Expect(_type == JsonTokenType.String && pattern.IsMatch(_scalar), expected);
        return _scalar;
    }

    public double Number(double min, double max)
    {
        Expect(_type == JsonTokenType.Number, "a number without quotes");
        double value = double.Parse(_scalar, CultureInfo.InvariantCulture);
        Expect(value >= min && value <= max, $"from {min} to {max}");
        return value;
    }

    public int Integer(int min, int max)
    {
        double value = Number(min, max);
        Expect(double.IsInteger(value), "a whole number");
        return (int)value;
    }

    public UserException Error(string cause) => _source.ErrorAt(_offset, cause);

    /// <summary>A message for each field that nothing asked for, which is often a misspelling.</summary>
    public IEnumerable<string> DescribeUnreadFields() => _children.SelectMany(child => child._wasRead
        ? child.DescribeUnreadFields()
        : [_source.Describe(child._offset, $"{child._name} is not a known field, and is ignored.")]);

    private string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw _source.ErrorAt(reader.TokenStartIndex, "this text holds a broken character.");
        }
    }

    private void Expect(bool isSo, string expected)
    {
        if (isSo)
        {
            return;
        }

        string shown = _scalar.Length > MaxQuotedLength ? $"{_scalar[..MaxQuotedLength]}..." : _scalar;
        string found = _type switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "a list",
            JsonTokenType.String => $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(shown), SiteWriter.Encoder)}\"",
            _ => shown,
        };
        throw Error($"{_name} must be {expected}, not {found}.");
    }
}
