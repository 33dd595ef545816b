namespace Chemotaxis.Experiments;

/// <summary>
/// Cuts a track that splits or merges. A table shows that only by having several of the track's spots in one frame.
/// </summary>
internal static class Branches
{
    private const int MostSpotsInAFrame = 256;

    /// <param name="piece">From 1.</param>
    public static string NameOf(string track, int piece) => piece == 1 ? track : $"{track}~{piece}";

    /// <summary>Pieces end where the number of spots changes. Until then, each goes on with the nearest spot.</summary>
    /// <param name="spots">Those of one track, in order of frame.</param>
    public static List<List<int>> Cut(RawSpots file, int[] frames, int[] spots)
    {
        List<List<int>> pieces = [];
        List<List<int>> open = [];
        foreach (var frame in spots.GroupBy(spot => frames[spot]))
        {
            List<int> here = [.. frame.DistinctBy(spot => file.Spots[spot].Position)];
            file.Drop("that repeat others", frame.Count() - here.Count);
            if (here.Count > MostSpotsInAFrame)
                throw new Origin(file.Path).Refuse(
                    $"Track {Origin.Quote(file.Tracks[file.Spots[here[0]].Track].Name)} is past the limit of "
                        + $"{MostSpotsInAFrame} spots in one frame. Check the track column."
                );
            if (here.Count != open.Count)
            {
                open = here.ConvertAll(spot => new List<int> { spot });
                pieces.AddRange(open);
                continue;
            }
            foreach (var piece in open)
            {
                var nearest = here.MinBy(spot =>
                    (file.Spots[spot].Position - file.Spots[piece[^1]].Position).LengthSquared
                );
                piece.Add(nearest);
                here.Remove(nearest);
            }
        }
        return pieces;
    }
}
