using System.Globalization;
using System.Xml;

namespace Chemotaxis.Experiments;

/// <summary>Reads both of TrackMate's XML forms: the exported tracks, and the whole session.</summary>
internal sealed class TrackMateXml(string path, XmlReader xml)
{
    /// <summary>A document type is passed over, so no entity is ever expanded or fetched.</summary>
    public static RawSpots Read(string path, TextReader text)
    {
        try
        {
            using var xml = XmlReader.Create(text, new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
            xml.MoveToContent();
            return xml.LocalName switch
            {
                "Tracks" => new TrackMateXml(path, xml).ReadTracks(),
                "TrackMate" => new TrackMateXml(path, xml).ReadSession(),
                _ => throw new Origin(path).Refuse(
                    $"This XML begins with {Origin.Quote(xml.LocalName)}. Only TrackMate's is read."
                ),
            };
        }
        catch (XmlException fault)
        {
            throw new Origin(path, fault.LineNumber).Refuse($"The XML is damaged or cut short: {fault.Message}");
        }
    }

    private RawSpots ReadTracks()
    {
        var spots = new RawSpots(path, "TrackMate XML of tracks")
        {
            LengthUnit = xml["spaceUnits"],
            TimeUnit = xml["timeUnits"],
            FrameInterval = Optional("frameInterval"),
        };
        var claimed = Optional("nTracks");
        foreach (var element in Elements())
        {
            if (element == "particle")
                spots.Track("", $"{spots.Tracks.Count}");
            if (element != "detection" || spots.Tracks.Count == 0)
                continue;
            spots.HasDepth |= Optional("z") is not (null or 0);
            spots.Add(new(spots.Tracks.Count - 1, Number("t"), double.NaN, new(Number("x"), Number("y"))));
        }
        if (claimed is { } count && count != spots.Tracks.Count)
            spots.Remarks.Add($"The file says that it has {count:N0} tracks, and holds {spots.Tracks.Count:N0}.");
        return spots;
    }

    private RawSpots ReadSession()
    {
        var spots = new RawSpots(path, "TrackMate session");
        Dictionary<double, RawSpot> all = [];
        List<(double Track, double From, double To)> edges = [];
        HashSet<double>? kept = null;
        var track = 0.0;
        foreach (var element in Elements())
        {
            switch (element)
            {
                case "Model":
                    spots.LengthUnit = xml["spatialunits"];
                    spots.TimeUnit = xml["timeunits"];
                    break;
                case "ImageData":
                    spots.FrameInterval = Optional("timeinterval");
                    break;
                case "Spot":
                    spots.HasDepth |= Optional("POSITION_Z") is not (null or 0);
                    all[Number("ID")] = new(
                        -1,
                        Number("FRAME"),
                        Optional("POSITION_T") ?? double.NaN,
                        new(Number("POSITION_X"), Number("POSITION_Y"))
                    );
                    break;
                case "Track":
                    track = Number("TRACK_ID");
                    break;
                case "Edge":
                    edges.Add((track, Known("SPOT_SOURCE_ID", all), Known("SPOT_TARGET_ID", all)));
                    break;
                case "FilteredTracks":
                    kept = [];
                    break;
                case "TrackID":
                    kept?.Add(Number("TRACK_ID"));
                    break;
            }
            if (Math.Max(all.Count, edges.Count) > RawSpots.MostSpots)
                throw Refuse($"The file is past the limit of {RawSpots.MostSpots:N0} spots.");
        }
        Link(spots, all, edges.FindAll(edge => kept?.Contains(edge.Track) != false));
        spots.Drop("in no track, or in one that TrackMate's filters removed,", all.Count - spots.Spots.Count);
        return spots;
    }

    /// <summary>
    /// An edge continues a piece of track only if it is the only one that leaves its spot, and enters the next.
    /// </summary>
    private static void Link(
        RawSpots spots,
        Dictionary<double, RawSpot> all,
        List<(double Track, double From, double To)> edges
    )
    {
        var forward = edges.ConvertAll(edge =>
            all[edge.From].Frame <= all[edge.To].Frame ? edge : edge with { From = edge.To, To = edge.From }
        );
        var leaving = forward.CountBy(edge => edge.From).ToDictionary();
        var entering = forward.CountBy(edge => edge.To).ToDictionary();
        var next = forward
            .Where(edge => leaving[edge.From] == 1 && entering[edge.To] == 1)
            .ToDictionary(edge => edge.From, edge => edge.To);
        HashSet<double> taken = [.. next.Values];
        Dictionary<double, int> pieces = [];
        foreach (
            var (track, first) in forward.SelectMany(edge => new[] { (edge.Track, edge.From), (edge.Track, edge.To) })
        )
        {
            if (!taken.Add(first))
                continue;
            pieces[track] = pieces.GetValueOrDefault(track) + 1;
            var piece = spots.Track("", Branches.NameOf($"{track}", pieces[track]));
            for (
                double? id = first;
                id is { } known;
                id = next.TryGetValue(known, out var following) ? following : null
            )
                spots.Add(all[known] with { Track = piece });
        }
        if (pieces.Count(each => each.Value > 1) is > 0 and var cut)
            spots.Remarks.Add($"{Readable.Count(cut, "track")} split or merged, and are cut there.");
    }

    private IEnumerable<string> Elements()
    {
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml.LocalName;
        }
    }

    private double Known(string attribute, Dictionary<double, RawSpot> spots) =>
        Number(attribute) is var id && spots.ContainsKey(id)
            ? id
            : throw Refuse($"An edge names spot {id}, which the file does not have.");

    private double Number(string attribute) =>
        Optional(attribute) ?? throw Refuse($"<{xml.LocalName}> lacks a number for {attribute}.");

    private double? Optional(string attribute) =>
        double.TryParse(xml[attribute], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private BadInputException Refuse(string fault) =>
        new Origin(path, (xml as IXmlLineInfo)?.LineNumber ?? 0).Refuse(fault);
}
