using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Aed.Common;
using Aed.Sites.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Polygonize;

namespace Aed.Sites.Import.Osm;

/// <summary>A tagged node, way or multipolygon.</summary>
/// <param name="Geometry">A closed way is a polygon. Null where the extract lacks some of its parts.</param>
internal sealed record OsmElement(string Id, int Line, IReadOnlyDictionary<string, string> Tags, Geometry? Geometry)
{
    public string? this[string key] => Tags.GetValueOrDefault(key);

    public bool Has(string key) => this[key] is not (null or "no");
}

/// <summary>Reads OpenStreetMap XML, with x as longitude and y as latitude.</summary>
internal sealed class OsmFile
{
    private const int SmallestRing = 4;

    private readonly string _path;
    private readonly Dictionary<string, Coordinate> _nodes = [];
    private readonly Dictionary<string, LineString> _ways = [];

    private OsmFile(string path) => _path = path;

    public static List<OsmElement> Read(string path)
    {
        var file = new OsmFile(path);
        var root = Parse(path);
        return
        [
            .. Collect(root, "node", file.ReadNode),
            .. Collect(root, "way", file.ReadWay),
            .. Collect(root, "relation", file.ReadMultipolygon),
        ];
    }

    private static XElement Parse(string path)
    {
        const string Advice = "Give OpenStreetMap XML (.osm), or GeoJSON plans with --plan LEVEL=FILE.";
        try
        {
            using var reader = Open(SourceFile.ReadBytes(path));
            var root = XElement.Load(reader, LoadOptions.SetLineInfo);
            return root.Name.LocalName == "osm"
                ? root
                : throw new UserException($"{path} holds <{root.Name.LocalName}>. {Advice}");
        }
        catch (XmlException problem)
        {
            string cause = problem.Message.Split(" Line ")[0];
            throw new UserException(
                $"{path}, line {Math.Max(1, problem.LineNumber)}: this is not valid XML. {cause} {Advice}", problem);
        }
    }

    /// <summary>An editor that saves as UTF-16 leaves the declaration as it was, so a byte-order mark overrules it.</summary>
    private static XmlReader Open(byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore };
        var content = new MemoryStream(bytes);
        return bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..]
            ? XmlReader.Create(new StreamReader(content), settings)
            : XmlReader.Create(content, settings);
    }

    private static List<OsmElement> Collect(XElement root, string name, Func<XElement, Geometry?> readGeometry)
    {
        var elements = new List<OsmElement>();
        foreach (var element in Children(root, name).Where(IsAlive))
        {
            var geometry = readGeometry(element);
            var tags = new Dictionary<string, string>();
            foreach (var tag in Children(element, "tag"))
            {
                tags[Attribute(tag, "k")] = Attribute(tag, "v");
            }

            if (tags.Count > 0)
            {
                elements.Add(new OsmElement(Attribute(element, "id"), LineOf(element), tags, geometry));
            }
        }

        return elements;
    }

    /// <summary>Editors keep deleted objects in the file until they are uploaded.</summary>
    private static bool IsAlive(XElement element) =>
        Attribute(element, "action") != "delete" && Attribute(element, "visible") != "false";

    private static IEnumerable<XElement> Children(XElement parent, string name) => parent.Elements(parent.Name.Namespace + name);

    private static string Attribute(XElement element, string name) => element.Attribute(name)?.Value.Trim() ?? "";

    private static int LineOf(XElement element) => ((IXmlLineInfo)element).LineNumber;

    private Point ReadNode(XElement node)
    {
        var position = new Coordinate(ReadDegrees(node, "lon", 180), ReadDegrees(node, "lat", 90));
        _nodes[Attribute(node, "id")] = position;
        return new Point(position.Copy());
    }

    private double ReadDegrees(XElement node, string name, double limit)
    {
        string text = Attribute(node, name);
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double degrees)
            && Math.Abs(degrees) <= limit
            ? degrees
            : throw new UserException(
                $"{_path}, line {LineOf(node)}: {name} must be a number from -{limit} to {limit}, not \"{text}\".");
    }

    private Geometry? ReadWay(XElement way)
    {
        string[] references = [.. Children(way, "nd").Select(node => Attribute(node, "ref"))];
        if (references.Length < 2 || !references.All(_nodes.ContainsKey))
        {
            return null;
        }

        var line = new LineString([.. references.Select(reference => _nodes[reference].Copy())]);
        _ways[Attribute(way, "id")] = line;
        return line.IsClosed && line.Count >= SmallestRing ? new Polygon(new LinearRing(line.Coordinates)) : line;
    }

    private Geometry? ReadMultipolygon(XElement relation)
    {
        bool isMultipolygon = Children(relation, "tag")
            .Any(tag => (Attribute(tag, "k"), Attribute(tag, "v")) is ("type", "multipolygon"));
        string[] members = [.. Children(relation, "member")
            .Where(member => Attribute(member, "type") == "way")
            .Select(member => Attribute(member, "ref"))];
        if (!isMultipolygon || members.Length == 0 || !members.All(_ways.ContainsKey))
        {
            return null;
        }

        // Rings may be split over several ways. Which are holes follows from how they nest, as roles are often wrong.
        var polygonizer = new Polygonizer(extractOnlyPolygonal: true);
        polygonizer.Add(new MultiLineString([.. members.Select(member => _ways[member])]).Union());
        return polygonizer.GetGeometry() is { IsEmpty: false } area ? area : null;
    }
}
