namespace Chemotaxis.Model;

/// <summary>
/// The numbers that each cell has beside its <see cref="CellBlock"/>. The variables come first, then what else moves
/// with a cell when the cells are sorted, and last the scratch values of the kernels.
/// </summary>
/// <param name="HasOwnVelocity">Whether a cell's velocity is averaged, and not its polarity.</param>
/// <param name="Streams">The pairs of white noises that the variables draw.</param>
internal sealed record ColumnLayout(int Variables, bool HasOwnVelocity, int Streams)
{
    /// <summary>For the built-in model without observables.</summary>
    public static readonly ColumnLayout None = new(Variables: 0, HasOwnVelocity: false, Streams: 0);

    /// <summary>All the columns.</summary>
    public int Width { get; init; }

    public Location StepVelocity => Location.Column(Variables);
    public Location StartPosition => Location.Column(Variables + 2);
    public Location CellNumber => Location.Column(Variables + 4);
    public Location Velocity => Location.Column(Carried);

    /// <summary>
    /// The first columns, which a checkpoint must hold. The other carried ones follow from the start.
    /// </summary>
    public int Saved => HasOwnVelocity ? Variables + 2 : 0;

    public int Carried => Variables + 5;
}
