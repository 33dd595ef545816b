namespace Chemotaxis.Model;

/// <summary>
/// What kind of model a point is. Kernels, time steps, costs and theory all ask here, and never look at the preset.
/// </summary>
/// <param name="HasTheory">Whether the theory of rigid clusters speaks of it.</param>
internal sealed record ModelDescription(ForceModel Forces, Packing Packing, bool HasTheory = true)
{
    private static readonly ModelDescription Rigid = new(ForceModel.Springs, Packing.Solid);
    private static readonly ModelDescription Nonrigid = new(ForceModel.Warren, Packing.Fluid);

    public static ModelDescription Of(Point point) => point.Value(Parameters.Preset) is "rigid" ? Rigid : Nonrigid;
}
