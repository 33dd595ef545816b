namespace Chemotaxis.Model;

/// <summary>Where a block's cells were when a list was made, and how far each may go from there.</summary>
internal struct Anchor<T>
    where T : unmanaged
{
    public Vector2Wide<T> Position;
    public Vector<T> Leeway;
}
