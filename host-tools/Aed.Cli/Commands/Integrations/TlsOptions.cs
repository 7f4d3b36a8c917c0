using System.CommandLine;
using Aed.Common;
using Aed.Gateway;

namespace Aed.Cli.Commands.Integrations;

/// <summary>The certificates for one outgoing connection.</summary>
internal sealed class TlsOptions
{
    private readonly Option<string> authority;
    private readonly Option<string> certificate;

    public TlsOptions(Command command, string name)
    {
        authority = new($"--{name}-ca") { Description = "Trust this authority (PEM) instead of the system's.", HelpName = "FILE" };
        certificate = new($"--{name}-certificate") { Description = "A client certificate with its key (PEM).", HelpName = "FILE" };
        command.Add(authority);
        command.Add(certificate);
    }

    /// <param name="tlsUsage">How to ask for TLS, for the error when certificates would go unused.</param>
    public TlsFiles Read(ParseResult parsed, bool usesTls, string tlsUsage)
    {
        if (!usesTls && new[] { authority, certificate }.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } unused)
        {
            throw new UserException($"{unused.Name} needs {tlsUsage}.");
        }

        return TlsFiles.Load(parsed.GetValue(authority), parsed.GetValue(certificate));
    }
}
