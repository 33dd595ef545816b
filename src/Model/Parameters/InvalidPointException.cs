namespace Chemotaxis.Model;

/// <summary>A parameter's value is impossible, alone or together with others.</summary>
public sealed class InvalidPointException : Exception
{
    internal InvalidPointException(string message, params Parameter[] involved) : base(message) => Involved = involved;

    /// <summary>The parameters whose change could mend it, the likeliest first.</summary>
    internal IReadOnlyList<Parameter> Involved { get; }
}
