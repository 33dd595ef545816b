namespace Chemotaxis.Model;

/// <summary>The connected groups of cells in each frame of a movie. A lone cell is a group of one.</summary>
internal sealed class Groups
{
    private readonly Movie movie;
    private readonly int[] groupOf;
    private readonly Buckets members;

    /// <param name="onContact">Told of each two spots that touch.</param>
    [MethodImpl(Jit.Hot)]
    public Groups(Movie movie, double contact, Action<int, int>? onContact = null)
    {
        this.movie = movie;
        groupOf = new int[movie.Spots];
        var frames = new Buckets(movie.Frames, movie.Spots == 0 ? 0 : movie.Frames.Max() + 1);
        var mostSpots = 0;
        for (var frame = 0; frame < frames.Count; frame++)
            mostSpots = Math.Max(mostSpots, frames[frame].Length);

        var fragments = new Fragments(mostSpots, contact);
        var positions = new Vec[mostSpots];
        var count = 0;
        for (var frame = 0; frame < frames.Count; frame++)
        {
            var spots = frames[frame];
            for (var k = 0; k < spots.Length; k++)
                positions[k] = movie.Positions[spots[k]];
            fragments.Find(positions.AsSpan(0, spots.Length));
            for (var k = 0; k < spots.Length; k++)
                groupOf[spots[k]] = count + fragments.FragmentOf[k];
            count += fragments.Count;
            foreach (var (a, b) in fragments.Contacts)
                onContact?.Invoke(spots[a], spots[b]);
        }
        members = new(groupOf, count);
    }

    public int Count => members.Count;

    /// <summary>A group's spots, in the order of their tracks.</summary>
    public ReadOnlySpan<int> this[int group] => members[group];

    public int SizeAt(int spot) => members[groupOf[spot]].Length;

    /// <summary>
    /// How far a group's centre moves in so many frames; null if one of its tracks breaks off. Whether the cells stay
    /// together is not asked, since that would select by how they moved.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public Vec? Displacement(int group, int frames)
    {
        Vec sum = default;
        var spots = members[group];
        foreach (var spot in spots)
        {
            if (!movie.GoesOn(spot, frames))
                return null;
            sum += movie.Positions[spot + frames] - movie.Positions[spot];
        }
        return sum / spots.Length;
    }

    /// <summary>For a pair at an angle θ to the x axis, (cos 2θ, sin 2θ). It is zero if the two coincide.</summary>
    public Vec DoubledAngle(int pair)
    {
        var axis = movie.Positions[members[pair][1]] - movie.Positions[members[pair][0]];
        return axis.LengthSquared > 0 ? axis.Turned(axis) / axis.LengthSquared : default;
    }
}
