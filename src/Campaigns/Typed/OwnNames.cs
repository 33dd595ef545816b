namespace Chemotaxis.Campaigns;

/// <summary>
/// The names that a campaign brings: its parameters, and its observables. They are keys and columns too.
/// </summary>
internal static class OwnNames
{
    public const int MostParameters = 100,
        MostObservables = 50;

    private static readonly string[] OtherColumns =
    [
        "point_id",
        "label",
        "replicates",
        "replicate",
        "failed",
        "status",
        "current",
        "zip",
        "notes",
        "index",
        SheetColumns.Coordinates,
        "theory_vx",
        "theory_ci",
        "target_met",
        "max_replicates",
    ];

    /// <summary>
    /// Those under <c>[parameters]</c>, the new ones under <c>[derived]</c>, and a results table's own columns.
    /// </summary>
    public static ParameterSet Declare(Section parameters, Section derived, IEnumerable<string> ofPointsFile)
    {
        List<(string Name, double? Default)> own = [];
        bool IsKnown(string name) =>
            ParameterSet.BuiltIn.Find(name) is not null
            || own.Exists(each => Spelling.Normal(each.Name) == Spelling.Normal(name));
        foreach (var entry in parameters.Entries.Concat(derived.Entries))
        {
            var isDerived = parameters[entry.Key] != entry;
            if (isDerived && IsKnown(entry.Key))
                continue;
            var name = NameOf(entry, ParameterSet.BuiltIn);
            if (Vocabulary.IsReserved(name))
                throw entry.Origin.Refuse($"{name} is a built-in name of the equations. Use another.");
            if (own.Count == MostParameters)
                throw entry.Refuse($"is past the limit of {MostParameters} parameters.");
            own.Add((name, isDerived ? null : entry.AsNumber(Bounds.Any) + 0.0));
        }
        foreach (var name in ofPointsFile.Where(name => Vocabulary.IsName(name) && !IsKnown(name)).Take(MostParameters))
            own.Add((name, null));
        return own.Count == 0 ? ParameterSet.BuiltIn : new(own);
    }

    /// <summary>
    /// An entry's key as equations spell it. It is refused if a column has that name, in any letter case.
    /// </summary>
    public static string NameOf(Entry entry, ParameterSet declared)
    {
        var name = Typography.PlainName(entry.WrittenKey);
        if (!Vocabulary.IsName(name) || name != entry.WrittenKey)
            throw entry.Origin.Refuse(
                $"{Origin.Quote(entry.WrittenKey)} cannot be a name. Use plain or Greek letters, digits and _, "
                    + "and begin with a letter."
            );
        if (declared.Find(name) is { } parameter)
            throw entry.Origin.Refuse(
                $"{name} is taken by the parameter {parameter}, since keys and columns ignore case. "
                    + "Set that under [model], or use another name."
            );
        var isColumn =
            OtherColumns.Contains(entry.Key)
            || Statistic.BuiltIn.Any(statistic => statistic.Name == entry.Key)
            || entry.Key.EndsWith("_se", StringComparison.Ordinal)
            || entry.Key.EndsWith("_last", StringComparison.Ordinal);
        return isColumn
            ? throw entry.Origin.Refuse(
                $"{name} is, or could be, the name of another column. Use another, which ends in neither _se nor _last."
            )
            : name;
    }
}
