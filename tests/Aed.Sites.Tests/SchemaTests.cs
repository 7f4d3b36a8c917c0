using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Aed.Common;
using Json.Schema;

namespace Aed.Sites.Tests;

public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(SiteFile.ReadSchema());

    private static readonly string[] WrongTypes = ["true", "\"text\"", "0.5", "[]", "{}"];

    private static readonly string[] Texts =
        ["\" \"", "\"US\"", "\"a\\tb\"", "\"ble\"", "\"stairs\"", $"\"{new string('a', 200)}\"", $"\"{new string('a', 201)}\""];

    // Rules that JSON Schema cannot state.
    private static readonly string[] RulesBetweenFields = ["is not in \"floors\"", "is not above", "is listed twice"];

    [Fact]
    public void The_documented_example_uses_every_field_of_the_schema()
    {
        var inSchema = Walk(JsonNode.Parse(SiteFile.ReadSchema())!)
            .Where(node => node.Parent is JsonObject { Parent: JsonObject } parent && parent.GetPropertyName() == "properties");
        var inExample = Walk(JsonNode.Parse(DocumentedSite.Json)!).Where(node => node.Parent is JsonObject);

        Assert.Equal(
            ["$schema"],
            inSchema.Select(node => node.GetPropertyName()).Except(inExample.Select(node => node.GetPropertyName())));
    }

    [Fact]
    public void The_schema_and_the_loader_agree_on_every_single_change_to_the_example()
    {
        var disagreements = new List<string>();
        int accepted = 0;
        foreach (var (change, json) in Changes())
        {
            bool isValid = Schema.Evaluate(JsonElement.Parse(json)).IsValid;
            string? complaint = Complaint(json);
            accepted += complaint is null ? 1 : 0;
            if (isValid != (complaint is null) && !(isValid && RulesBetweenFields.Any(complaint!.Contains)))
            {
                disagreements.Add($"{change}: the schema says {isValid}, the loader says {complaint ?? "nothing"}");
            }
        }

        Assert.True(disagreements.Count == 0, string.Join('\n', disagreements));
        Assert.True(accepted > 100);
    }

    private static string? Complaint(string json)
    {
        string? warning = null;
        try
        {
            SiteFile.Parse(json, warn: message => warning = message);
            return warning;
        }
        catch (UserException error)
        {
            return error.Message;
        }
    }

    private static IEnumerable<(string Change, string Json)> Changes()
    {
        var root = JsonNode.Parse(DocumentedSite.Json)!;
        foreach (var node in Walk(root).ToList())
        {
            string path = node.GetPath();
            if (node is JsonObject fields)
            {
                foreach (var (name, value) in fields.ToList())
                {
                    fields.Remove(name);
                    yield return ($"{path} without {name}", root.ToJsonString());
                    fields[name] = value;
                }

                fields["unknown"] = 1;
                yield return ($"{path} with an unknown field", root.ToJsonString());
                fields.Remove("unknown");
            }

            foreach (string text in node == root ? [] : WrongTypes.Concat(EdgeValues(node)))
            {
                var replacement = JsonNode.Parse(text)!;
                node.ReplaceWith(replacement);
                yield return ($"{path} = {text}", root.ToJsonString());
                replacement.ReplaceWith(node);
            }
        }
    }

    /// <summary>For a number, each side of the range that the loader names when it is far exceeded.</summary>
    private static string[] EdgeValues(JsonNode node)
    {
        if (node.GetValueKind() != JsonValueKind.Number)
        {
            return node is JsonValue ? Texts : [];
        }

        var huge = JsonValue.Create(1e20);
        node.ReplaceWith(huge);
        string[] range = Complaint(huge.Root.ToJsonString())!.Split("must be from ")[1].Split(", not")[0].Split(" to ");
        huge.ReplaceWith(node);
        long[] ends = Array.ConvertAll(range, end => long.Parse(end, CultureInfo.InvariantCulture));
        return [$"{ends[0] - 1}", $"{ends[0]}", $"{ends[1]}", $"{ends[1] + 1}"];
    }

    private static IEnumerable<JsonNode> Walk(JsonNode node) => node switch
    {
        JsonObject fields => [node, .. fields.SelectMany(field => Walk(field.Value!))],
        JsonArray items => [node, .. items.SelectMany(item => Walk(item!))],
        _ => [node],
    };
}
