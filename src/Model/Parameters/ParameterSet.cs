namespace Chemotaxis.Model;

/// <summary>
/// The parameters that a campaign knows: the built-in ones, and then its own, which are plain numbers.
/// </summary>
internal sealed class ParameterSet
{
    public static readonly ParameterSet BuiltIn = new([]);

    private readonly Dictionary<string, Parameter> byKey;

    /// <param name="own">Names, with their defaults if they have any.</param>
    public ParameterSet(IEnumerable<(string Name, double? Default)> own)
    {
        Own = [.. own.Select((each, k) => Declare(each.Name, each.Default, Parameters.BuiltIn.Count + k))];
        All = [.. Parameters.BuiltIn, .. Own];
        byKey = All.ToDictionary(parameter => parameter.Key);
    }

    public IReadOnlyList<Parameter> All { get; }
    public IReadOnlyList<Parameter> Own { get; }

    /// <summary>The names that equations may use.</summary>
    public IReadOnlyCollection<string> NumberNames =>
        field ??= [.. All.Where(parameter => parameter.IsNumber).Select(parameter => parameter.Name)];

    /// <summary>With parameters of these names, which have no defaults.</summary>
    public static ParameterSet Named(IEnumerable<string> own) => new(own.Select(name => (name, default(double?))));

    /// <summary>The parameters of points that may come from several campaigns, as the columns of one table.</summary>
    public static ParameterSet Of(IEnumerable<Point> points)
    {
        List<ParameterSet> sets = [.. points.Select(point => point.Declared).Distinct()];
        if (sets is [var only])
            return only;
        return Named(sets.SelectMany(set => set.Own).DistinctBy(own => own.Key).Select(own => own.Name));
    }

    public Parameter? Find(string name) =>
        byKey.GetValueOrDefault(name) ?? byKey.GetValueOrDefault(name.ToLowerInvariant());

    /// <summary>Room for a value of each parameter, at its <see cref="Parameter.Index"/>.</summary>
    public object?[] NoValues() => new object?[All.Count];

    private static Parameter Declare(string name, object? value, int index) =>
        new(name, "A parameter of this campaign", Unit.None)
        {
            Index = index,
            Default = _ => value,
            IsWithoutDefault = value is null,
        };
}
