namespace Chemotaxis.Equations;

/// <summary>The sizes past which equations are refused.</summary>
internal static class EquationLimits
{
    public const int Characters = 100_000;

    /// <summary>Names, numbers and signs: in one line, and in all.</summary>
    public const int SymbolsPerLine = 400,
        Symbols = 5000;

    public const int Brackets = 30;

    /// <summary>Operations within operations, through all the helpers on the way.</summary>
    public const int Depth = 250;

    /// <summary>Operations in all, once vectors are written out as components and repeats are shared.</summary>
    public const int Operations = 5000;

    public const int Variables = 32;
    public const int ChanceCalls = 64;

    /// <summary>Sums and means that need the result of another.</summary>
    public const int Passes = 8;

    /// <summary>Different values of <c>within</c>.</summary>
    public const int Reaches = 4;
}
