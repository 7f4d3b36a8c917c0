using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Aed.Gateway;

namespace Aed.Benchmarks.Sites;

/// <summary>A real Mosquitto on loopback, without persistence, so that killing it loses all that it held.</summary>
internal sealed class Mosquitto : IDisposable
{
    // Debian puts it outside an ordinary user's PATH.
    private const string DebianPath = "/usr/sbin/mosquitto";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("aed-mosquitto-");
    private readonly string _configuration;
    private Process? _process;

    public Mosquitto(params string[] settings)
    {
        Port = FreePort();
        _configuration = Path.Combine(_folder.FullName, "mosquitto.conf");
        string[] access = settings.Length == 0 ? ["allow_anonymous true"] : settings;
        File.WriteAllLines(
            _configuration,
            [$"user {Environment.UserName}", "log_dest none", "set_tcp_nodelay true", $"listener {Port} 127.0.0.1", .. access]);
        Start();
    }

    public int Port { get; }

    public BrokerSettings Settings => new("127.0.0.1", Port);

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Start()
    {
        string program = File.Exists(DebianPath) ? DebianPath : "mosquitto";
        _process = Process.Start(new ProcessStartInfo(program, ["-c", _configuration]) { RedirectStandardError = true })!;
        while (!IsListening())
        {
            if (_process.WaitForExit(TimeSpan.FromMilliseconds(20)))
            {
                throw new InvalidOperationException(
                    $"Mosquitto exited with {_process.ExitCode}. {_process.StandardError.ReadToEnd()}");
            }
        }
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _folder.Delete(recursive: true);
    }

    private bool IsListening()
    {
        try
        {
            using var client = new TcpClient(AddressFamily.InterNetwork);
            client.Connect(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
