using System.IO.Compression;
using System.Text;
using Aed.Common;

namespace Aed.Recordings.Tests;

/// <summary>Writes small recordings to a scratch folder and reads them back.</summary>
public abstract class RecordingFixture : IDisposable
{
    protected const string Clean = """
        time_s,ax_mps2,ay_mps2,az_mps2,gx_radps,gy_radps,gz_radps,pressure_pa
        0.00,0.125,-0.25,9.75,0.5,0.25,-0.125,100959.5
        0.02,0.25,-0.5,9.5,0.25,0.125,-0.5,
        0.04,0.5,-0.75,9.875,0.125,0.5,-0.25,100958.25

        """;

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    protected static string Rows(int count, Func<int, string> row) =>
        string.Concat(Enumerable.Range(0, count).Select(index => row(index) + "\n"));

    private protected Recording Open(byte[] content, ImportOptions options = null)
    {
        File.WriteAllBytes(Folder.PathOf("walk.dat"), content);
        return Recording.Open(Folder.PathOf("walk.dat"), options);
    }

    private protected Recording Open(string text, ImportOptions options = null) => Open(Encoding.UTF8.GetBytes(text), options);

    private protected List<Sample> Read(string text, ImportOptions options = null) => [.. Open(text, options).ReadSamples()];

    private protected string ErrorOf(string text, ImportOptions options = null) =>
        Assert.Throws<UserException>(() => Read(text, options)).Message;
}
