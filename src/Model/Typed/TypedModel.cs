using System.Collections.Concurrent;

namespace Chemotaxis.Model;

/// <summary>
/// A set of equations with the built-in terms that complete it. It is checked once, and shared by all points that
/// differ only in their numbers.
/// </summary>
internal sealed class TypedModel
{
    private static readonly ConcurrentDictionary<(EquationSet, BuiltInTerms, bool), TypedModel> Known = new();
    private static readonly ConcurrentDictionary<string, EquationSet> Parsed = new();
    private Lazy<string?>? warning;

    /// <summary>These shape the start, the contacts and the clock, whatever the equations are.</summary>
    private static readonly Parameter[] AlwaysUsed =
    [
        Parameters.Preset,
        Parameters.Equations,
        Parameters.StartShape,
        Parameters.Cells,
        Parameters.Spacing,
        Parameters.Angle,
        Parameters.Range,
        Parameters.Tau,
        Parameters.Duration,
        Parameters.BurnIn,
        Parameters.SampleEvery,
        Parameters.Integrator,
        Parameters.Dt,
        Parameters.Arithmetic,
    ];

    private readonly HashSet<string> keysUsed;

    private TypedModel(EquationSet equations, BuiltInTerms terms, bool isStabilized)
    {
        Terms = terms;
        IsStabilized = isStabilized;
        Checked = new(equations, terms.Text(), usesStepVelocity: isStabilized);
        ParameterNames =
        [
            .. Checked
                .NamesUsed.Where(name => !Vocabulary.IsReserved(name) && !equations.Defines(name))
                .Order(StringComparer.Ordinal),
        ];
        keysUsed =
        [
            .. ParameterNames.Select(name => name.ToLowerInvariant()),
            .. AlwaysUsed.Concat(ChoicesUsed()).Select(each => each.Key),
        ];

        Value[] motion = [Checked.Forces, Checked.Push, Checked.PolarityRate, new(Checked.Noise)];
        Operations = Node.Needs([
            .. motion.SelectMany(value => value.Components),
            .. Checked.Variables.Select(each => each.Rate).OfType<Node>(),
        ]);
        var time = Checked.Graph.Leaf(Op.Time);
        var phases = Operations.Where(node => node.Op is Op.Sin or Op.Cos && node.Varies.HasFlag(Varies.WithTime));
        Frequencies =
        [
            .. phases
                .Select(node => Checked.Graph.Derivative(node[0], time))
                .Where(slope => slope.Varies == Varies.Never),
        ];
        Node[] changing =
        [
            .. Checked.Polarity.Components,
            .. Checked.Variables.Where(each => each.Rate is not null).Select(each => each.Input),
        ];
        Switches = Node.Needs(Operations.Where(node => node.IsTest)).Intersect(changing.Append(time)).Any();
        var atStart = Node.Needs([
            .. Checked.StartPolarity.Components,
            .. Checked.Variables.Select(each => each.Start),
        ]);
        Sums = [.. Operations.Concat(atStart).Where(node => node.Op == Op.Sum)];
        Reaches = [.. Sums.Select(sum => sum[1]).Distinct()];

        var preset = ModelDescription.OfPreset(terms.IsRigid);
        Description = new(Replaces("force") ? ForceModel.Typed : preset.Forces, preset.Packing, this);
    }

    public CheckedModel Checked { get; }
    public EquationSet Equations => Checked.Equations;
    public BuiltInTerms Terms { get; }
    public bool IsStabilized { get; }
    public ModelDescription Description { get; }

    /// <summary>The parameters that the equations and the remaining terms name, as they spell them.</summary>
    public IReadOnlyList<string> ParameterNames { get; }

    public IReadOnlyList<string> VariableNames => [.. Checked.Variables.Select(variable => variable.Input.Name)];

    /// <summary>Every node of one step.</summary>
    public IReadOnlyList<Node> Operations { get; }

    /// <summary>The angular frequencies of the sines and cosines of time.</summary>
    public IReadOnlyList<Node> Frequencies { get; }

    /// <summary>
    /// Whether a comparison reads the time, the polarity or a changing variable, so that a rate can jump.
    /// </summary>
    public bool Switches { get; }

    /// <summary>The sums over neighbours, of the start and of a step.</summary>
    public IReadOnlyList<Node> Sums { get; }

    /// <summary>How far the sums reach.</summary>
    public IReadOnlyList<Node> Reaches { get; }

    /// <param name="given">A parameter's value; null for its default.</param>
    /// <exception cref="EquationException">The equations do not fit together.</exception>
    public static TypedModel For(EquationSet equations, Func<Parameter, object?> given)
    {
        var isStabilized = given(Parameters.Integrator) is "stabilized";
        TypedModel With(BuiltInTerms terms) =>
            Known.GetOrAdd((equations, terms, isStabilized), _ => new(equations, terms, isStabilized));
        var asGiven = With(BuiltInTerms.Of(given));
        // A choice that is not used is no part of the point, and must not reach its observables either.
        return With(BuiltInTerms.Of(parameter => asGiven.Uses(parameter) ? given(parameter) : null));
    }

    /// <summary>A point's model. The built-in one has this form too, for observables and for showing it.</summary>
    public static TypedModel Of(Point point) => point.Model.Typed ?? For(EquationSet.Empty, point.Value);

    public static EquationSet EquationsFrom(string canonical) => Parsed.GetOrAdd(canonical, EquationSet.FromText);

    public bool Replaces(string term) => Equations.Defines(term);

    /// <summary>Of a helper that no line uses, and that looks like a misspelt term.</summary>
    public string? Warning() => (warning ??= new(FindWarning)).Value;

    private string? FindWarning()
    {
        var named = Equations
            .Lines.SelectMany(line => line.Right.Descendants())
            .OfType<Name>()
            .Select(name => name.Text);
        var unused = Equations
            .Lines.Where(line => line.Kind == LineKind.Value)
            .Select(line => line.Name)
            .Except(named)
            .Except(Vocabulary.Terms);
        var open = Vocabulary.Terms.Where(term => !Replaces(term));
        return unused
            .Where(name => Vocabulary.Suggest(name, open) != "")
            .Select(name => $"{name} is no term, and no equation uses it.{Vocabulary.Suggest(name, open)}")
            .FirstOrDefault();
    }

    public bool Uses(Parameter parameter) => keysUsed.Contains(parameter.Key);

    /// <summary>Whether its points have a value for this name.</summary>
    public bool Has(string name) =>
        ParameterNames.Contains(name)
        || (ParameterSet.BuiltIn.Find(name) is { } builtIn && builtIn.Name == name && Uses(builtIn));

    /// <summary>
    /// The equations as they are understood: the typed lines, what they leave at its default, and the frame.
    /// </summary>
    public IEnumerable<string> FullText()
    {
        var terms = Terms.Text().Where(term => !Replaces(term.Key) && Checked.NamesUsed.Contains(term.Key));
        List<string> defaults = [.. terms.Select(term => $"{term.Key} = {term.Value}")];
        foreach (var name in Equations.Variables.Where(name => Equations.Find(LineKind.Start, name) is null))
            defaults.Add($"{name}(0) = {(Checked.Names[name].IsVector ? "[0, 0]" : "0")}");
        if (!Replaces("p"))
            defaults.Add("p(0) = persistence * (cil * q + drive) + noise * sqrt(persistence) * [normal(), normal()]");
        return
        [
            .. Equations.Lines.Select(Printer.Text),
            .. defaults.Select(line => $"{line}  # default"),
            "# dr/dt = v = p + sum(force * u) + push",
            "# dp/dt = -p / persistence + cil * q + drive + noise * sqrt(2) * [xi(), xi()]",
        ];
    }

    private IEnumerable<Parameter> ChoicesUsed()
    {
        if (!Replaces("S") && Checked.NamesUsed.Contains("S"))
        {
            yield return Parameters.Field;
            yield return Parameters.Saturation;
        }
        if (!Replaces("cil") || !Replaces("persistence"))
            yield return Parameters.Regulates;
        if (!Replaces("drive"))
            yield return Parameters.P0;
    }
}
