namespace Chemotaxis.Experiments;

/// <summary>One row of a table of spots, whether that is text or Parquet.</summary>
internal interface ITableRow
{
    ReadOnlySpan<char> Text(int column);

    /// <summary>NaN for an empty cell.</summary>
    double Number(int column);
}

/// <summary>Turns the rows of a table into spots.</summary>
internal sealed class TableSpots(string path, TrackColumns columns)
{
    private readonly int track = columns[Role.Track],
        frame = columns[Role.Frame],
        time = columns[Role.Time],
        x = columns[Role.X],
        y = columns[Role.Y],
        z = columns[Role.Z],
        movie = columns[Role.Movie],
        replicate = columns[Role.Replicate],
        cluster = columns[Role.Cluster],
        unit = columns[Role.Unit],
        dummy = columns[Role.Dummy];

    private string lastMovie = "";

    public RawSpots Spots { get; } =
        new(path, columns.Format)
        {
            Columns = $"{columns}",
            LengthUnit = columns.LengthUnit,
            TimeUnit = columns.UnitOf(Role.Time),
        };

    public static bool IsEmpty(ReadOnlySpan<char> cell) =>
        cell is "" or "NA" or "NaN" or "nan" or "None" or "null" or "N/A" or "n/a" or "#N/A";

    public void Add<TRow>(TRow row)
        where TRow : ITableRow, allows ref struct
    {
        var name = row.Text(track);
        if (IsEmpty(name) || name is "-1" or "-1.0")
        {
            Spots.Drop("in no track");
            return;
        }
        if (dummy >= 0 && row.Text(dummy) is "1" or "1.0" or "True" or "true")
        {
            Spots.Drop("that the tracker made up to bridge gaps");
            return;
        }
        if (cluster >= 0)
            name = $"{row.Text(cluster)}/{name}";
        if (movie >= 0)
        {
            var film = replicate < 0 ? row.Text(movie) : $"{row.Text(movie)}/{row.Text(replicate)}";
            lastMovie = film.SequenceEqual(lastMovie) ? lastMovie : film.ToString();
        }
        if (unit >= 0)
            NoteUnit(row.Text(unit));
        if (z >= 0 && !Spots.HasDepth)
            Spots.HasDepth = row.Number(z) is not (0 or double.NaN);
        var inFrame = frame < 0 ? double.NaN : row.Number(frame);
        var atTime =
            time < 0 || (frame >= 0 && (Spots.TimeUnit is null || double.IsNaN(inFrame)))
                ? double.NaN
                : row.Number(time);
        Spots.Add(new(Spots.Track(lastMovie, name), inFrame, atTime, new(row.Number(x), row.Number(y))));
    }

    private void NoteUnit(ReadOnlySpan<char> stated)
    {
        Spots.LengthUnit ??= stated.ToString();
        if (!stated.SequenceEqual(Spots.LengthUnit))
            throw new Origin(path).Refuse(
                $"The rows have different units: {Origin.Quote(Spots.LengthUnit)} and "
                    + $"{Origin.Quote(stated.ToString())}."
            );
    }
}
