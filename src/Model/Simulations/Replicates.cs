namespace Chemotaxis.Model;

/// <summary>
/// The consecutive replicates from <paramref name="First"/> up to, and without, <paramref name="End"/>.
/// </summary>
internal readonly record struct Replicates(int First, int End)
{
    public int Count => End - First;

    public bool Contains(Replicates other) => First <= other.First && other.End <= End;

    public bool Overlaps(Replicates other) => First < other.End && other.First < End;
}
