using System.Globalization;
using System.Xml.Linq;
using Aed.Dispatch;

namespace Aed.Integrations.Tests.Outputs;

public sealed class PidfLoTests
{
    private static readonly WearerReport Report = Examples.Report();

    [Fact]
    public void The_nesting_and_order_are_those_of_the_RFCs()
    {
        var presence = Write(Report);

        Assert.Equal(XName.Get("presence", "urn:ietf:params:xml:ns:pidf"), presence.Name);
        Assert.Equal("tuple tuple note", Children(presence));
        Assert.All(All(presence, "tuple"), tuple => Assert.Equal("status timestamp", Children(tuple)));
        Assert.All(All(presence, "geopriv"), geopriv => Assert.Equal("location-info usage-rules method", Children(geopriv)));
        Assert.Equal("country A1 A2 A3 RD HNO LOC FLR NAM PC", Children(One(presence, "civicAddress")));
        Assert.Equal("pos semiMajorAxis semiMinorAxis verticalAxis orientation", Children(One(presence, "Ellipsoid")));
        Assert.Equal(XName.Get("FLR", "urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr"), One(presence, "FLR").Name);
        Assert.Equal("urn:ogc:def:crs:EPSG::4979", One(presence, "Ellipsoid").Attribute("srsName")?.Value);
    }

    [Fact]
    public void A_certain_floor_gives_its_sign_and_its_height_above_the_ellipsoid()
    {
        var presence = Write(Report);

        Assert.Equal("2A", One(presence, "FLR").Value);
        Assert.Equal("40.7000000 -74.0000000 -13.00", One(presence, "pos").Value);
        Assert.Equal(2.796 * Math.Sqrt(1 + 0.25 + 0.16), Number(presence, "verticalAxis"), 0.01);
        Assert.InRange(Number(presence, "semiMinorAxis"), 30, 45);
        Assert.Equal("95", One(presence, "confidence").Value);
    }

    [Fact]
    public void An_uncertain_floor_is_not_stated_and_the_height_covers_its_neighbour()
    {
        var exact = Examples.Site with { Datum = new(-20, 0) };
        var presence = Write(Report with { Site = exact, Reading = Report.Reading with { Floor = 1, IsFloorCertain = false } });

        Assert.Empty(All(presence, "FLR"));
        Assert.Equal("Floor uncertain, probably 1", One(presence, "LOC").Value);
        Assert.True(Number(presence, "verticalAxis") > 4);
    }

    [Fact]
    public void An_old_reading_is_dated_and_not_stated_as_the_floor()
    {
        var presence = XElement.Parse(PidfLo.Write(Report, Examples.Now.AddSeconds(95)));

        Assert.Empty(All(presence, "FLR"));
        Assert.Equal("Last known near floor 2A, 95 s ago", One(presence, "LOC").Value);
        Assert.Equal("unknown", One(presence, "confidence").Value);
        Assert.All(All(presence, "timestamp"), timestamp => Assert.Equal("2026-03-01T12:00:00.000Z", timestamp.Value));
    }

    [Fact]
    public void A_tracked_position_is_carried_with_its_uncertainty()
    {
        // The plan's y axis points east, and a degree of longitude is 84,515 m here.
        var presence = Write(Report with { Position = new PlanPosition(0, 16.903, 2) });

        Assert.Equal("40.7000000 -73.9998000 -13.00", One(presence, "pos").Value);
        Assert.Equal(5.59, Number(presence, "semiMajorAxis"));
    }

    [Fact]
    public void No_height_is_given_without_a_floor_or_without_a_datum()
    {
        WearerReport[] reports =
        [
            Report with { Reading = Report.Reading with { Floor = null } },
            Report with { Site = Examples.Site with { Datum = null } },
        ];

        Assert.All(reports.Select(Write), presence =>
        {
            Assert.Empty(All(presence, "Ellipsoid"));
            Assert.Equal("40.7000000 -74.0000000", One(presence, "pos").Value);
            Assert.Equal(30, Number(presence, "radius"));
        });
        Assert.Empty(All(Write(reports[0]), "FLR"));
    }

    [Fact]
    public void No_position_is_invented()
    {
        var unplaced = Write(Report with { Site = Examples.BareSite, Position = new PlanPosition(3, 4, 1) });

        Assert.Empty(All(unplaced, "pos"));
        Assert.Equal("LOC FLR NAM", Children(One(unplaced, "civicAddress")));
        Assert.Equal("note", Children(Write(Report with { Site = null })));
    }

    [Fact]
    public void Names_stay_text_and_a_simulation_says_so()
    {
        var presence = Write(Report with { Name = "<b>&\u0001\ud800 🔥", IsSimulated = true });

        Assert.StartsWith("<b>&\uFFFD\uFFFD 🔥. SIMULATION", One(presence, "note").Value);
        Assert.StartsWith("SIMULATION", One(presence, "LOC").Value);
    }

    private static XElement Write(WearerReport report) => XElement.Parse(PidfLo.Write(report, Examples.Now));

    private static IEnumerable<XElement> All(XElement root, string name) =>
        root.Descendants().Where(element => element.Name.LocalName == name);

    private static XElement One(XElement root, string name) => Assert.Single(All(root, name));

    private static double Number(XElement root, string name) => double.Parse(One(root, name).Value, CultureInfo.InvariantCulture);

    private static string Children(XElement parent) => string.Join(' ', parent.Elements().Select(child => child.Name.LocalName));
}
