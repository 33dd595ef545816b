namespace Chemotaxis.Model;

/// <summary>
/// The force between two cells in contact, for one pair in each lane. Implement it as a struct, and the compiler builds
/// the pair loop around it. Results for pairs beyond the point's range are discarded, but they must be finite.
/// </summary>
public interface IForceLaw
{
    /// <summary>
    /// Whether the force depends on the cells' local densities, which costs a second pass over the pairs.
    /// </summary>
    static virtual bool UsesDensity => false;

    /// <summary>
    /// What a cell at this distance adds to another's density; it must be zero from the range on. Each cell
    /// also counts itself, at distance zero.
    /// </summary>
    static virtual Wide Density(Wide distance) => Wide.Zero;

    /// <summary>The force along the line between the cells; positive pushes them apart.</summary>
    /// <param name="distance">The distance between their centres.</param>
    /// <param name="densities">The sum of their two densities; zero unless <see cref="UsesDensity"/>.</param>
    Wide Force(Wide distance, Wide densities);
}
