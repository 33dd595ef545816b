namespace Chemotaxis.Model;

/// <summary>
/// What kind of model a point is. Kernels, time steps, costs and theory all ask here, and never look at the preset.
/// </summary>
/// <param name="Typed">Its equations; null for the built-in model.</param>
internal sealed record ModelDescription(ForceModel Forces, Packing Packing, TypedModel? Typed = null)
{
    private static readonly ModelDescription Rigid = new(ForceModel.Springs, Packing.Solid);
    private static readonly ModelDescription Nonrigid = new(ForceModel.Warren, Packing.Fluid);

    /// <summary>Whether the theory of rigid clusters speaks of it.</summary>
    public bool HasTheory => Typed is null;

    public static ModelDescription OfPreset(bool isRigid) => isRigid ? Rigid : Nonrigid;

    /// <param name="given">Values in the order of their parameters, null where none is given.</param>
    public static ModelDescription Of(object?[] given) =>
        given[Parameters.Equations.Index] is EquationSet equations
            ? TypedModel.For(equations, parameter => given[parameter.Index]).Description
            : OfPreset(given[Parameters.Preset.Index] is not "nonrigid");
}
