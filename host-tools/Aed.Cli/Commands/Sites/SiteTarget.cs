using System.CommandLine;
using Aed.Common;

namespace Aed.Cli.Commands.Sites;

/// <summary>Where a site is written. People edit these files, so none is replaced unasked.</summary>
internal sealed class SiteTarget
{
    private readonly Option<string> _out = new("--out")
    {
        Description = "The site file to write.",
        HelpName = "SITE",
        DefaultValueFactory = _ => "site.json",
    };

    private readonly Option<bool> _force = new("--force") { Description = "Replace what is there." };

    public SiteTarget(Command command)
    {
        command.Add(_out);
        command.Add(_force);
    }

    public string Path(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_out);
        AtomicFile.RequireWritable(path);
        RequireFree(parsed, path);
        return path;
    }

    public void RequireFree(ParseResult parsed, string path)
    {
        if (System.IO.Path.Exists(path) && !parsed.GetValue(_force))
        {
            throw new UserException($"{path} exists. Choose another {_out.Name}, or add {_force.Name} to replace it.");
        }
    }
}
