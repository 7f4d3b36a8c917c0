using Aed.Sites;

namespace Aed.Cli.Commands.Sites;

internal sealed class SiteCommand : AedCommand
{
    public SiteCommand()
        : base(
            "site",
            "Make and check site files, which describe a building.",
            "aed site new --name \"Elm House\" --lowest=-1 --highest=4 --out site.json",
            "aed site check site.json")
    {
        Add(new NewSiteCommand());
        Add(new ImportSiteCommand());
        Add(new LearnSiteCommand());
        Add(new CheckSiteCommand());
        Add(new SchemaCommand());
    }

    private sealed class SchemaCommand : AedCommand
    {
        public SchemaCommand()
            : base("schema", "Print the site file's JSON Schema, for an editor.", "aed site schema > site.schema.json") =>
            SetAction(parsed => parsed.InvocationConfiguration.Output.Write(SiteFile.ReadSchema()));
    }
}
