using System.CommandLine;
using System.Text.Json;

namespace Aed.Cli.Commands.Tracking;

/// <summary>One value of an enumeration, spelt in lower case with hyphens.</summary>
internal sealed class ChoiceOption<T> : Option<string?>
    where T : struct, Enum
{
    public ChoiceOption(string name, string description)
        : base(name)
    {
        Description = description;
        string[] choices = [.. Enum.GetValues<T>().Select(Spell)];
        HelpName = string.Join('|', choices);
        AcceptOnlyFromAmong(choices);
    }

    public T? Choice(ParseResult parsed) =>
        parsed.GetValue(this) is { } text ? Enum.GetValues<T>().First(value => Spell(value) == text) : null;

    private static string Spell(T value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
