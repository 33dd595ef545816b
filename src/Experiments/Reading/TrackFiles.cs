using System.Text;

namespace Chemotaxis.Experiments;

/// <summary>Opens whatever a tracker saved, and tells its format from its content.</summary>
internal static class TrackFiles
{
    /// <summary>The header, and any titles above it, must lie within so many bytes.</summary>
    private const int BeginningBytes = 1 << 16;

    public static Footage Read(IEnumerable<string> paths, TrackOptions options)
    {
        List<string> distinct = [.. paths];
        if (distinct.GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new BadInputException($"{twice.First()} is named twice, which would count its tracks twice.");
        return Footage.Of(distinct.Select(path => Read(path, options)), options);
    }

    public static RawSpots Read(string path, Func<Stream> open, TrackOptions options)
    {
        using var stream = open();
        var bytes = new byte[BeginningBytes];
        var beginning = new InputFile(
            path,
            bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)]
        );
        if (!stream.CanSeek)
            throw new Origin(path).Refuse("Tracks cannot be read from a pipe. Save them in a file.");
        stream.Position = 0;
        try
        {
            return beginning.IsParquet
                ? ParquetTracks.ReadAsync(path, stream, options).GetAwaiter().GetResult()
                : ReadText(beginning, stream, options);
        }
        catch (DecoderFallbackException)
        {
            throw new Origin(path).Refuse("The file is cut short, or mixes encodings. Save it again as UTF-8.");
        }
        // The libraries have no one exception for a damaged file.
        catch (Exception fault)
            when (fault is not BadInputException
                && (beginning.IsParquet || fault is NotSupportedException or InvalidDataException)
            )
        {
            throw new Origin(path).Refuse($"This file cannot be read: {fault.Message.ReplaceLineEndings(" ")}", fault);
        }
    }

    private static RawSpots Read(string path, TrackOptions options)
    {
        if (Directory.Exists(path))
            return ReadResults(new(path));
        return File.Exists(path)
            ? Read(path, () => File.OpenRead(path), options)
            : throw new BadInputException($"{path} does not exist. Check its name.");
    }

    private static RawSpots ReadText(InputFile beginning, Stream stream, TrackOptions options)
    {
        var encoding = TextDecoder.EncodingOf(beginning);
        StreamReader FromStart()
        {
            stream.Position = 0;
            return new(stream, encoding, detectEncodingFromByteOrderMarks: true, BeginningBytes, leaveOpen: true);
        }

        var letters = new char[BeginningBytes];
        using var first = FromStart();
        var text = new string(letters, 0, first.ReadBlock(letters)).Replace("\r\n", "\n").Replace('\r', '\n');
        if (!first.EndOfStream && text.LastIndexOf('\n') is > 0 and var lastLineEnd)
            text = text[..lastLineEnd];
        if (text.TrimEnd('\0').Contains('\0'))
            throw new Origin(beginning.Path).Refuse("This is neither text nor Parquet. Save the tracks as CSV.");
        if (string.IsNullOrWhiteSpace(text))
            throw new Origin(beginning.Path).Refuse("The file is empty.");

        using var whole = FromStart();
        if (text.TrimStart().StartsWith('<'))
            return TrackMateXml.Read(beginning.Path, whole);
        var isMdf = text.StartsWith("MTrackJ ", StringComparison.Ordinal) && text.Split('\n')[0].Contains("Data File");
        return isMdf ? ReadMdf(beginning.Path, whole) : new TextTracks(beginning.Path, text, options).Read(whole);
    }

    /// <summary>MTrackJ's own data file, in which a point is "Point id x y z frame channel".</summary>
    private static RawSpots ReadMdf(string path, StreamReader text)
    {
        var spots = new RawSpots(path, "MTrackJ data file") { LengthUnit = "pixel" };
        var cluster = "1";
        var track = -1;
        for (var number = 1; text.ReadLine() is { } line; number++)
        {
            double Number(string word) =>
                Quantity.NumberOrText(word) as double?
                ?? throw new Origin(path, number).Refuse($"{Origin.Quote(word)} is not a number.");
            switch (line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                case ["Cluster", var id, ..]:
                    cluster = id;
                    break;
                case ["Track", var id, ..]:
                    track = spots.Track("", cluster == "1" ? id : $"{cluster}/{id}");
                    break;
                case ["Point", _, var x, var y, var z, var frame, ..] when track >= 0:
                    spots.HasDepth |= Number(z) != 1;
                    spots.Add(new(track, Number(frame), double.NaN, new(Number(x), Number(y))));
                    break;
                case ["Point", ..]:
                    throw new Origin(path, number).Refuse("This point is cut short, or comes before any track.");
            }
        }
        return spots;
    }

    /// <summary>Each stored trajectory of a current point is a movie of its own.</summary>
    private static RawSpots ReadResults(ResultsFolder folder)
    {
        var spots = new RawSpots(folder.Root, "a results folder") { LengthUnit = "um", TimeUnit = "min" };
        var table = Tables.Cells.Table;
        var contents = FolderContents.Of(folder).Require(spots.Remarks.Add, table);
        var scales = Export.ScalesOf(folder);
        List<Point> points =
        [
            .. (PointsTable.Read(folder) ?? []).Where(each => each.IsCurrent).Select(each => each.Point),
        ];
        if (points.DistinctBy(point => point[Parameters.SampleEvery]).Skip(1).Any())
            throw new BadInputException(
                $"The points of {folder.Root} differ in sample_every, " + "so they cannot be measured together."
            );
        var current = points.Select(point => point.Id).ToHashSet();
        HashSet<string> seen = [];
        foreach (
            var (id, rows) in contents
                .PathsOf(table)
                .SelectMany(path => RecordBatches.Read(table, path))
                .Where(block => current.Contains(block.PointId))
        )
        {
            seen.Add(id);
            for (var row = 0; row < rows.Count; row++)
            {
                if (rows[row] is [var replicate, var t, var cell, var x, var y, ..])
                    spots.Add(
                        new(
                            spots.Track($"{id}/{replicate}", $"{cell}"),
                            double.NaN,
                            t * scales.Minutes,
                            new Vec(x, y) * scales.Micrometres
                        )
                    );
            }
        }
        if (seen.Count == 0)
            throw new BadInputException(
                $"{folder.Root} has no cells to measure. Add cells = \"all\" under [output], "
                    + "and run its campaign again."
            );
        if (seen.Count > 1)
            spots.Remarks.Add($"Its {seen.Count:N0} current points are measured together.");
        return spots;
    }
}
