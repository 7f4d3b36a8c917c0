using System.Text;
using Aed.Common;
using Aed.Sites.Import;
using Aed.Sites.Import.Osm;
using NetTopologySuite.Geometries;

namespace Aed.Sites.Tests;

public sealed class OsmTests : IDisposable
{
    private const string Map = """
        <osm version="0.6">
          <node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.0002"/>
          <node id="3" lat="0.0002" lon="0.0002"/><node id="4" lat="0.0002" lon="0"/>
          <node id="5" lat="0" lon="0.0001"><tag k="entrance" v="main"/><tag k="level" v="0"/></node>
          <node id="6" lat="0.0001" lon="0.00015"><tag k="highway" v="elevator"/><tag k="level" v="2;0;-1"/></node>
          <node id="7" lat="0.0001" lon="0"><tag k="door" v="yes"/><tag k="level" v="roof"/></node>
          <way id="10"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way>
          <way id="11"><nd ref="1"/><nd ref="4"/><nd ref="3"/></way>
          <way id="12"><nd ref="1"/><nd ref="5"/><nd ref="7"/><nd ref="1"/>
            <tag k="indoor" v="room"/><tag k="level" v="0"/><tag k="repeat_on" v="2"/></way>
          <way id="13"><nd ref="3"/><nd ref="4"/><nd ref="6"/><nd ref="3"/>
            <tag k="indoor" v="corridor"/><tag k="level" v="0"/><tag k="level:ref" v="EG"/></way>
          <way id="14" action="delete"><nd ref="1"/><nd ref="2"/><tag k="highway" v="steps"/><tag k="level" v="0-9"/></way>
          <way id="15"><nd ref="1"/><nd ref="99"/><tag k="indoor" v="wall"/><tag k="level" v="0"/></way>
          <relation id="20"><member type="way" ref="10"/><member type="way" ref="11"/>
            <tag k="type" v="multipolygon"/><tag k="building" v="yes"/><tag k="name" v="Elm House"/><tag k="addr:country" v="de"/>
            <tag k="min_level" v="-1"/><tag k="max_level" v="2"/><tag k="non_existent_levels" v="1"/>
            <tag k="height" v="6 m"/><tag k="building:levels" v="2"/></relation>
        </osm>
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("2;0", "0 2")]
    [InlineData("-1-3", "-1 0 1 2 3")]
    [InlineData("-3--1", "-3 -2 -1")]
    [InlineData("0,5", "0.5")]
    [InlineData("0,1,2", "0 1 2")]
    [InlineData(" 0.5; 1;", "0.5 1")]
    [InlineData("\u22122", "-2")]
    [InlineData("EG", "")]
    [InlineData("0-999", "")]
    public void Levels_are_read_as_mappers_write_them(string text, string levels) =>
        Assert.Equal(levels, string.Join(' ', OsmLevels.Parse(text) ?? []));

    [Fact]
    public void A_building_gives_floors_entrances_connectors_and_plans()
    {
        var (site, plans, notes) = OsmImport.Read(_folder.Write("map.osm", Map), building: null, storeyM: null);

        Assert.Equal(("Elm House", "DE", 16), (site.Name, site.Address?.Country, site.RadiusM));
        Assert.Equal([("-1", -3.0), ("EG", 0), ("2", 3)], site.Floors.Select(floor => (floor.DisplayName, floor.HeightM)));
        Assert.Equal(0.6, site.Floors[2].HeightSigmaM);
        Assert.Equal([new Entrance(0, new GeoPoint(0, 0.0001), "main")], site.Entrances);
        Assert.Equal([-1, 0, 2], Assert.Single(site.Connectors).Levels);
        Assert.Equal("Outline Elevator Room Wall", string.Join(' ', plans[2].Shapes.Select(shape => shape.Kind)));
        Assert.Contains("Left out, since \"roof\" is not a level: line 6.", notes);
        Assert.Contains("Left out, since the file lacks part of its shape: line 14.", notes);
    }

    [Theory]
    [InlineData("id=\"3\" lat=\"0.0002\"", "id=\"3\" lat=\"91\"", "line 3: lat must be")]
    [InlineData("<way id=\"11\">", "<way id=11>", "line 8: this is not valid XML")]
    [InlineData("Elm House", "Oak House", "It has: Oak House (20)")]
    public void Errors_name_the_cause(string original, string replacement, string cause)
    {
        string path = _folder.Write("map.osm", Map.Replace(original, replacement));

        Assert.Contains(cause, Assert.Throws<UserException>(() => OsmImport.Read(path, "elm house", null)).Message);
    }

    [Theory]
    [InlineData("UTF-8", "utf-16")]
    [InlineData("windows-1252", "latin1")]
    public void The_mark_or_else_the_declaration_gives_the_encoding(string declared, string actual)
    {
        string xml = $"<?xml version='1.0' encoding='{declared}'?>{Map.Replace("Elm House", "Été")}";
        File.WriteAllText(_folder.PathOf("map.osm"), xml, Encoding.GetEncoding(actual));

        Assert.Equal("Été", OsmImport.Read(_folder.PathOf("map.osm"), null, null).Site.Name);
    }

    [SkippableFact]
    public void The_faculty_building_has_its_address_and_its_stairs_to_the_cellar()
    {
        var (site, plans, _) = OsmImport.Read(Repository.Recording("unscored/maps/APBorig.osm.gz"), null, null);

        Assert.Equal(("Dresden", 21), (site.Address?.City, site.Entrances.Count));
        Assert.Equal([-1, 0, 1, 2, 3], plans.Keys.Order());
        Assert.Equal(
            3, site.Connectors.Count(connector => connector is { Kind: ConnectorKind.Stairs, Levels: [-1, 0, 1, 2, 3] }));
    }

    [SkippableFact]
    public void The_station_is_told_from_its_neighbour_and_its_platforms_are_walkable()
    {
        string path = Repository.Recording("unscored/maps/berlin_hbf.osm.gz");

        var (site, plans, _) = OsmImport.Read(path, null, null);

        Assert.Equal("Berlin Hauptbahnhof", site.Name);
        Assert.Equal([-3, -2, -1, 0, 1, 2], site.Floors.Select(floor => floor.Level));
        Assert.Equal(
            6, site.Connectors.Count(connector => connector is { Kind: ConnectorKind.Elevator, Levels: [-2, -1, 0, 1, 2] }));
        var outline = new GeometryCollection([.. plans[-2].Of(ShapeKind.Outline)]).Buffer(0.1);
        Assert.All(plans[-2].Of(ShapeKind.Escalator), escalator => Assert.True(outline.Covers(escalator)));
        Assert.Equal(12, OsmImport.Read(path, "Cube Berlin", null).Site.Floors.Count);
    }
}
