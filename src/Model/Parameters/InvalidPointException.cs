namespace Chemotaxis.Model;

/// <summary>A parameter's value is impossible, alone or together with others.</summary>
public sealed class InvalidPointException : Exception
{
    internal InvalidPointException(string message, params Parameter[] involved)
        : base(message) => Involved = involved;

    /// <summary>The parameters whose change could mend it, the likeliest first.</summary>
    internal IReadOnlyList<Parameter> Involved { get; }

    /// <summary>
    /// If the time step is unstable, the cause without the advice. A sweep needs a step that suits all its points.
    /// </summary>
    internal string? Instability { get; init; }
}
