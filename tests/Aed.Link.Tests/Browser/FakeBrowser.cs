using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Aed.Bluetooth;
using Aed.Firmware.Protocol;

namespace Aed.Link.Tests;

/// <summary>Runs page.mjs under Node, and answers its fake navigator.bluetooth from a simulated radio.</summary>
internal sealed class FakeBrowser : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly TaskCompletionSource<string> _outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Process _node;
    private readonly IRadio _radio;
    private readonly string _address;
    private IGattConnection _link;

    /// <param name="choice">What happens at the chooser: pick, cancel, blocked, no-adapter or unsupported.</param>
    public FakeBrowser(Uri socketUrl, string choice, IRadio radio = null, string address = null)
    {
        (_radio, _address) = (radio, address);
        using var script = new StreamReader(BrowserRadio.OpenScript());
        string scriptUrl = new Uri(_folder.Write("web-bluetooth.mjs", script.ReadToEnd())).AbsoluteUri;
        string page = Repository.PathOf("tests/Aed.Link.Tests/Browser/page.mjs");
        _node = Process.Start(
            new ProcessStartInfo("node", ["--experimental-websocket", "--no-warnings", page, scriptUrl, $"{socketUrl}", choice])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            });
        _ = Task.Run(ServeAsync);
    }

    /// <summary>What the page's button would show.</summary>
    public Task<string> Outcome => _outcome.Task;

    public void Dispose()
    {
        _node.Kill();
        _node.WaitForExit();
        _folder.Dispose();
    }

    private async Task ServeAsync()
    {
        while (await _node.StandardOutput.ReadLineAsync() is { } line)
        {
            var request = JsonNode.Parse(line);
            switch ((string)request["operation"])
            {
                case "outcome":
                    _outcome.SetResult((string)request["value"]);
                    break;
                case "disconnect":
                    await (Interlocked.Exchange(ref _link, null)?.DisposeAsync() ?? ValueTask.CompletedTask);
                    break;
                default:
                    await AnswerAsync(request);
                    break;
            }
        }

        _outcome.TrySetException(new InvalidOperationException("Node ended early."));
    }

    private async Task AnswerAsync(JsonNode request)
    {
        try
        {
            object value = await CarryOutAsync((string)request["operation"], (Guid?)request["uuid"] ?? default, request);
            Tell(new { kind = "done", value });
        }
        catch (Exception problem) when (problem is LinkLostException or GattRefusedException)
        {
            if (problem is LinkLostException)
            {
                Tell(new { kind = "closed" });
            }

            Tell(new { kind = "failed" });
        }
    }

    private async Task<object> CarryOutAsync(string operation, Guid uuid, JsonNode request)
    {
        var link = operation == "connect" ? await _radio.ConnectAsync(_address, default) : _link
            ?? throw new LinkLostException("Closed.");
        switch (operation)
        {
            case "connect":
                _link = link;
                _ = link.Closed.ContinueWith(_ => OnClosed(link), TaskContinuationOptions.ExecuteSynchronously);
                return GattTable.Entries()
                    .GroupBy(entry => entry.Service, entry => entry.Uuid)
                    .ToDictionary(service => service.Key);
            case "read":
                return await link.ReadAsync(uuid, default);
            case "write":
                // Behind a browser, the system pairs unasked.
                await link.PairAsync(default);
                await link.WriteAsync(uuid, Convert.FromBase64String((string)request["value"]), default);
                return null;
            default:
                await link.SubscribeAsync(uuid, value => Tell(new { kind = "notification", uuid, value }), default);
                return null;
        }
    }

    private void OnClosed(IGattConnection link)
    {
        if (_link == link)
        {
            Tell(new { kind = "closed" });
        }
    }

    private void Tell(object message)
    {
        lock (_node)
        {
            try
            {
                _node.StandardInput.WriteLine(JsonSerializer.Serialize(message));
            }
            catch (IOException)
            {
                // The test has closed the page.
            }
        }
    }
}
