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

    private readonly SourceFile source;
    private readonly long offset;
    private readonly JsonTokenType type;
    private readonly string name;
    private readonly string scalar = "";
    private readonly List<SourceValue> children = [];
    private bool wasRead;

    private SourceValue(SourceFile source, string name, ref Utf8JsonReader reader)
    {
        this.source = source;
        this.name = name;
        offset = reader.TokenStartIndex;
        type = reader.TokenType;
        if (type is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            scalar = type == JsonTokenType.String ? ReadString(ref reader) : Encoding.UTF8.GetString(reader.ValueSpan);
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

            children.Add(new SourceValue(source, childName, ref reader));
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
        Expect(type == JsonTokenType.StartObject, "an object in { }");
        string quoted = $"\"{field}\"";
        var child = children.Find(candidate => candidate.name == quoted);
        child?.wasRead = true;
        return child?.type == JsonTokenType.Null ? null : child;
    }

    public SourceValue Required(string field) => Optional(field) ?? throw Error($"{name} has no \"{field}\".");

    public IReadOnlyList<SourceValue> Items()
    {
        Expect(type == JsonTokenType.StartArray, "a list in [ ]");
        children.ForEach(item => item.wasRead = true);
        return children;
    }

    public string Text()
    {
        Expect(type == JsonTokenType.String && !string.IsNullOrWhiteSpace(scalar), "text in quotes");
        Expect(scalar.Length <= MaxTextLength && !scalar.Any(char.IsControl), $"one line of up to {MaxTextLength} characters");
        return scalar.Trim();
    }

    public string Text(Regex pattern, string expected)
    {
        Expect(type == JsonTokenType.String && pattern.IsMatch(scalar), expected);
        return scalar;
    }

    public double Number(double min, double max)
    {
        Expect(type == JsonTokenType.Number, "a number without quotes");
        double value = double.Parse(scalar, CultureInfo.InvariantCulture);
        Expect(value >= min && value <= max, $"from {min} to {max}");
        return value;
    }

    public int Integer(int min, int max)
    {
        double value = Number(min, max);
        Expect(double.IsInteger(value), "a whole number");
        return (int)value;
    }

    public UserException Error(string cause) => source.ErrorAt(offset, cause);

    /// <summary>A message for each field that nothing asked for, which is often a misspelling.</summary>
    public IEnumerable<string> DescribeUnreadFields() => children.SelectMany(child => child.wasRead
        ? child.DescribeUnreadFields()
        : [source.Describe(child.offset, $"{child.name} is not a known field, and is ignored.")]);

    private string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw source.ErrorAt(reader.TokenStartIndex, "this text holds a broken character.");
        }
    }

    private void Expect(bool isSo, string expected)
    {
        if (isSo)
        {
            return;
        }

        string shown = scalar.Length > MaxQuotedLength ? $"{scalar[..MaxQuotedLength]}..." : scalar;
        string found = type switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "a list",
            JsonTokenType.String => $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(shown), SiteWriter.Encoder)}\"",
            _ => shown,
        };
        throw Error($"{name} must be {expected}, not {found}.");
    }
}
