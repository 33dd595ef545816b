namespace Chemotaxis.Model;

internal static class NumericsVersion
{
    /// <summary>Raise this whenever any trajectory's bits change. Files record it, and nodes must share it.</summary>
    public const int Current = 1;
}
