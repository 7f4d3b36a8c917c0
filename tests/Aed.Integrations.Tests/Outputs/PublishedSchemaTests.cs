using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using Aed.Dispatch;
using Aed.Dispatch.Formats;

namespace Aed.Integrations.Tests.Outputs;

/// <summary>The schemas are not ours to distribute. docs/dispatch.md says where they are published.</summary>
public sealed class PublishedSchemaTests
{
    private static IEnumerable<WearerReport> Reports =>
        from site in new[] { null, Examples.BareSite, Examples.Site, Examples.Site with { Datum = null } }
        from floor in new int?[] { null, 2, 99 }
        from isCertain in new[] { true, false }
        from position in new[] { null, new PlanPosition(3, -4, 1.5) }
        from ageS in new[] { 0, 600 }
        let reading = Examples.Reading() with
        {
            Floor = floor,
            IsFloorCertain = isCertain,
            MeasuredAt = Examples.Now.AddSeconds(-ageS),
        }
        select new WearerReport("Room <12>", reading, site)
        {
            Position = position,
            IsSimulated = isCertain,
            OpenAlerts = ["fall"],
        };

    [SkippableFact]
    public void Every_form_of_PIDF_LO_is_valid()
    {
        var schemas = Load("gcs-pidflo.xsd");

        Assert.All(Reports, report => Assert.Empty(Errors(PidfLo.Write(report, Examples.Now), schemas)));
        Assert.NotEmpty(Errors(PidfLo.Write(Examples.Report(), Examples.Now).Replace("verticalAxis", "upAxis"), schemas));
    }

    [SkippableFact]
    public void Every_form_of_Cursor_on_Target_is_valid()
    {
        var schemas = Load("CoT Base-Event Schema  (PUBLIC RELEASE).xsd");
        var events = Reports.Select(report => CursorOnTarget.Write(report, Examples.Now)).OfType<string>().ToList();

        Assert.All(events, xml => Assert.Empty(Errors(xml, schemas)));
        Assert.NotEmpty(Errors(events[0].Replace(" hae=", " height="), schemas));
    }

    private static XmlSchemaSet Load(string name)
    {
        string? folder = Environment.GetEnvironmentVariable("AED_SCHEMAS");
        Skip.If(string.IsNullOrEmpty(folder), "AED_SCHEMAS does not name a folder with the published schemas.");
        var schemas = new XmlSchemaSet { XmlResolver = XmlResolver.FileSystemResolver };
        schemas.Add(null, Path.Combine(folder, name));
        return schemas;
    }

    private static List<string> Errors(string xml, XmlSchemaSet schemas)
    {
        var errors = new List<string>();
        XDocument.Parse(xml).Validate(schemas, (_, problem) => errors.Add(problem.Message));
        return errors;
    }
}
