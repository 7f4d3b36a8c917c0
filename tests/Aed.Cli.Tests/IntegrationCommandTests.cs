using System.CommandLine;
using Aed.Cli.Commands.Integrations;
using Aed.Common;

namespace Aed.Cli.Tests;

public sealed class IntegrationCommandTests
{
    [Theory]
    [InlineData("--broker mqtt://127.0.0.1 --floor=3", "has no level 3")]
    [InlineData("--broker 127.0.0.1", "mqtt://HOST:PORT")]
    [InlineData("--broker mqtt://me:secret@127.0.0.1", "must not hold a user name or password")]
    [InlineData("--broker mqtt://127.0.0.1 --id Ward/2", "such as 'ward-2'")]
    [InlineData("--broker mqtt://127.0.0.1 --broker-ca ca.pem", "--broker-ca needs --broker mqtts://")]
    [InlineData("--broker mqtts://127.0.0.1 --broker-credentials absent.txt", "no such file")]
    [InlineData("--broker mqtt://127.0.0.1 --spool-mb 0", "at least 1")]
    public async Task A_gateway_names_a_mistake_before_it_opens_anything(string arguments, string cause)
    {
        using var folder = new ScratchFolder();
        string site = folder.Write("site.json", """{"name": "A", "floors": [{"level": 0, "height_m": 0}]}""");
        string noBus = $"unix:path={folder.PathOf("none")}";

        var run = await AedRun.Of(
            ["gateway", "--site", site, "--spool", folder.PathOf("spool"), "--dbus", noBus, .. arguments.Split(' ')]);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.False(Directory.Exists(folder.PathOf("spool")));
    }

    [Fact]
    public void Every_output_is_off_until_configured()
    {
        var command = new Command("console");
        var outputs = new OutputOptions(command);
        var parsed = command.Parse([]);

        Assert.Empty(outputs.Open(parsed, site: null, TimeProvider.System, Assert.Fail));
    }

    [Theory]
    [InlineData("--tak udp://127.0.0.1", "needs a port")]
    [InlineData("--tak tcp://127.0.0.1:8087 --tak-certificate me.pem", "needs --tak tls://")]
    [InlineData("--webhook file:///alerts", "https://")]
    [InlineData("--home-assistant-credentials login.txt", "needs --home-assistant")]
    public void A_mistake_in_an_output_is_named(string arguments, string cause)
    {
        var command = new Command("console");
        var outputs = new OutputOptions(command);

        var error = Assert.Throws<UserException>(
            () => outputs.Open(command.Parse(arguments), site: null, TimeProvider.System, Assert.Fail));

        Assert.Contains(cause, error.Message);
    }
}
