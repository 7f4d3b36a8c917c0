using System.Text;
using Aed.Common;
using ScottPlot;

namespace Aed.Cli;

/// <summary>Where a plot goes. Made before the work starts, so that a bad name fails at once.</summary>
internal sealed class PlotFile
{
    private static readonly string[] SansFonts = ["Segoe UI", "Helvetica", "DejaVu Sans", "Liberation Sans", "Noto Sans"];

    private readonly string _path;
    private readonly bool _isSvg;

    public PlotFile(string path)
    {
        _path = path;
        _isSvg = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
        if (!_isSvg && !path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
        {
            throw new UserException($"Cannot draw {path}: a plot's name must end in .png or .svg.");
        }

        AtomicFile.RequireWritable(path);

        // On Linux the default is whichever font comes first, often a serif.
        Fonts.Default = SansFonts.Intersect(SkiaSharp.SKFontManager.Default.FontFamilies).FirstOrDefault() ?? Fonts.Default;
    }

    public void Save(Plot plot, int widthPx, int heightPx)
    {
        byte[] image = _isSvg
            ? Encoding.UTF8.GetBytes(plot.GetSvgXml(widthPx, heightPx))
            : plot.GetImageBytes(widthPx, heightPx, ImageFormat.Png);
        AtomicFile.Write(_path, stream => stream.Write(image));
    }
}
