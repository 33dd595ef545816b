namespace Chemotaxis.Model;

/// <summary>Instructions to the compiler.</summary>
internal static class Jit
{
    /// <summary>A loop that is compiled fully at its first call, for the vector width of this very machine.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>A part of such a loop.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
