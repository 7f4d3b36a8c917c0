using System.CommandLine;
using Aed.Common;
using Aed.Gateway;

namespace Aed.Cli.Commands.Integrations;

/// <summary>The certificates for one outgoing connection.</summary>
internal sealed class TlsOptions
{
    private readonly Option<string> _authority;
    private readonly Option<string> _certificate;

    public TlsOptions(Command command, string name)
    {
        _authority = new($"--{name}-ca")
        {
            Description = "Trust this authority (PEM) instead of the system's.",
            HelpName = "FILE",
        };
        _certificate = new($"--{name}-certificate")
        {
            Description = "A client certificate with its key (PEM).",
            HelpName = "FILE",
        };
        command.Add(_authority);
        command.Add(_certificate);
    }

    /// <param name="tlsUsage">How to ask for TLS, for the error when certificates would go unused.</param>
    public TlsFiles Read(ParseResult parsed, bool usesTls, string tlsUsage)
    {
        if (!usesTls
            && new[] { _authority, _certificate }.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } unused)
        {
            throw new UserException($"{unused.Name} needs {tlsUsage}.");
        }

        return TlsFiles.Load(parsed.GetValue(_authority), parsed.GetValue(_certificate));
    }
}
