namespace Chemotaxis.Model;

/// <summary>
/// Tracked cells, whether filmed or simulated. The spots of a track are consecutive, and in order of frame.
/// </summary>
/// <param name="Starts">Each track's first spot, and then the number of spots.</param>
/// <param name="Frames">Each spot's frame, from 0.</param>
internal sealed record Movie(int[] Starts, int[] Frames, Vec[] Positions)
{
    public int Tracks => Starts.Length - 1;
    public int Spots => Frames.Length;

    public int[] TrackOf { get; } = Label(Starts);

    public int LengthOf(int track) => Starts[track + 1] - Starts[track];

    /// <summary>Whether a spot's track goes on for so many frames without a gap.</summary>
    public bool GoesOn(int spot, int frames) =>
        spot + frames < Starts[TrackOf[spot] + 1] && Frames[spot + frames] == Frames[spot] + frames;

    private static int[] Label(int[] starts)
    {
        var trackOf = new int[starts[^1]];
        for (var track = 0; track < starts.Length - 1; track++)
            trackOf.AsSpan(starts[track]..starts[track + 1]).Fill(track);
        return trackOf;
    }
}
