using System.Runtime.InteropServices;

namespace Chemotaxis.Experiments;

/// <summary>Tracks with the gradient along x, their groups in each frame, and which of them move together.</summary>
internal sealed class Scene
{
    /// <summary>Beyond this, finding the contacts would take a time that grows with the square of the spots.</summary>
    private const int MostSpotsInReach = 500;

    private readonly int[] partyOf;

    /// <param name="unit">The length, in micrometres, that becomes 1.</param>
    public Scene(Footage footage, TrackOptions options, double unit = 1)
    {
        Footage = footage;
        Movie = footage.Turned(options.Toward, unit);
        RefuseCrowding(options.Contact / unit, options);
        Dictionary<(int, int), int> framesTouching = [];
        Groups = new(Movie, options.Contact / unit, (a, b) =>
            CollectionsMarshal.GetValueRefOrAddDefault(framesTouching, (Movie.TrackOf[a], Movie.TrackOf[b]), out _)++
        );

        partyOf = [.. Enumerable.Range(0, Movie.Tracks)];
        foreach (var ((a, b), frames) in framesTouching)
        {
            if (2 * frames > Math.Min(Movie.LengthOf(a), Movie.LengthOf(b)))
                partyOf[PartyOf(a)] = PartyOf(b);
        }
    }

    public Footage Footage { get; }
    public Movie Movie { get; }
    public Groups Groups { get; }
    public double Interval => Footage.Interval;

    /// <summary>
    /// Tracks that touch for most of the shorter one's life are of one party. Errors are taken over parties, since such
    /// tracks are no independent samples.
    /// </summary>
    public int PartyOf(int track)
    {
        while (partyOf[track] != track)
        {
            partyOf[track] = partyOf[partyOf[track]];
            track = partyOf[track];
        }
        return track;
    }

    /// <summary>The velocity of a group's centre over the next frame; null if one of its tracks breaks off.</summary>
    public Vec? VelocityOf(int group) => Groups.Displacement(group, frames: 1) / Interval;

    private void RefuseCrowding(double contact, TrackOptions options)
    {
        var frames = new Buckets(Movie.Frames, Movie.Frames.Max() + 1);
        Dictionary<(double, double), int> inBox = [];
        for (var frame = 0; frame < frames.Count; frame++)
        {
            if (frames[frame].Length <= MostSpotsInReach)
                continue;
            inBox.Clear();
            foreach (var spot in frames[frame])
            {
                var box = (
                    Math.Floor(Movie.Positions[spot].X / contact),
                    Math.Floor(Movie.Positions[spot].Y / contact)
                );
                if (++CollectionsMarshal.GetValueRefOrAddDefault(inBox, box, out _) > MostSpotsInReach)
                    throw new Origin(Footage.Files[Footage.Names[Movie.TrackOf[spot]].File].Path).Refuse(
                        $"One frame is past the limit of {MostSpotsInReach} cells in a square of "
                            + $"{options.Contact:G4} µm. "
                            + $"Check {options.Spell("pixel_size")} and {options.Spell("contact")}."
                    );
            }
        }
    }
}
