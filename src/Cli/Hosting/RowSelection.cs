using System.Text.RegularExpressions;
using Chemotaxis.Campaigns;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

/// <summary>Picks columns and points of a summary by what the user typed.</summary>
internal sealed partial class RowSelection(IReadOnlyList<SummaryRow> rows, Scales scales)
{
    private readonly List<SummaryColumn> columns = SummaryColumn.All(rows);

    public SummaryColumn Column(string option, string name) =>
        Find(name)
        ?? throw new BadInputException(
            $"{option}: The summary has no column {Origin.Quote(name)}. "
                + $"{Spelling.Suggest(name, columns.Select(each => each.Name))}"
        );

    /// <summary>
    /// Values such as <c>preset=rigid, cells=7</c>, or else an expression such as <c>beta &lt; 50</c>.
    /// </summary>
    public Predicate<SummaryRow> Test(string option, string text)
    {
        // The language of equations has no text, so clauses about text are taken apart here.
        var clauses = Conjunction().Split(text);
        if (clauses.Length > 1 && clauses.Any(clause => TextClause(clause) is not null))
        {
            List<Predicate<SummaryRow>> parts = [.. clauses.Select(clause => Test(option, clause))];
            return row => parts.TrueForAll(part => part(row));
        }
        if (TextClause(text) is var (column, isNegated, value))
            return isNegated ? row => !HasText(column, row, value) : Values(option, $"{column.Name}={value}");
        if (Settings(text).All(pair => pair is [var name, var number] && Find(name) is not null && IsValue(number)))
            return Values(option, text);

        var numbers = columns.Where(column => column.IsNumber).ToDictionary(column => column.Name);
        var formula = Formula.Parse(new(text, option, SpansLines: false), numbers.Keys);
        return row =>
        {
            var verdict = new Interpreter((node, _) => numbers[node.Name].NumberIn(row) ?? double.NaN).ValueOf(
                formula.Root
            );
            return verdict != 0 && !double.IsNaN(verdict);
        };
    }

    /// <summary>Numbers may have units, and match to the six digits that the tables show.</summary>
    public Predicate<SummaryRow> Values(string option, string text)
    {
        Predicate<SummaryRow> Matching(string[] pair)
        {
            if (pair is not [var name, var value])
                throw new BadInputException(
                    $"{option}: {Origin.Quote(pair[0])} needs a value, as in \"cells=37,beta=20\"."
                );
            var column = Column(option, name);
            value = value.Trim('"', '\'');
            if (!column.IsNumber || value == "none")
                return rows.Any(row => HasText(column, row, value))
                    ? row => HasText(column, row, value)
                    : throw new BadInputException(
                        $"{option}: No point has {column.Name} = {Origin.Quote(value)}. "
                            + $"{Spelling.Suggest(value, rows.Select(row => TextOf(column, row)).Distinct().Take(20))}"
                    );
            var number = Quantity.Number(
                new(column.Name, Quantity.NumberOrText(value), new(option)),
                column.Unit,
                Bounds.Any,
                scales
            );
            var isExact = rows.Any(row => column.NumberIn(row) == number);
            return row =>
                Math.Abs(column.NumberIn(row) - number ?? double.NaN) <= (isExact ? 0 : 5e-6 * Math.Abs(number));
        }

        List<Predicate<SummaryRow>> tests = [.. Settings(text).Select(Matching)];
        return row => tests.TrueForAll(test => test(row));
    }

    private static string TextOf(SummaryColumn column, SummaryRow row) =>
        column.Value(row) is { } found ? Readable.Value(found) : "none";

    private static bool HasText(SummaryColumn column, SummaryRow row, string value) =>
        value.Trim('"', '\'').Equals(TextOf(column, row), StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@",(?![^()]*\))|\sand\s")]
    private static partial Regex Conjunction();

    [GeneratedRegex(@"^\s*(?<name>\w+)\s*(?<sign>==?|!=)\s*(?<value>.*?)\s*$")]
    private static partial Regex Equality();

    private (SummaryColumn Column, bool IsNegated, string Value)? TextClause(string clause) =>
        Equality().Match(clause) is { Success: true } match
        && Find(match.Groups["name"].Value) is { IsNumber: false } column
            ? (column, match.Groups["sign"].Value == "!=", match.Groups["value"].Value)
            : null;

    private static IEnumerable<string[]> Settings(string text) =>
        text.Split(',').Select(setting => setting.Replace("==", "=").Split('=', 2, StringSplitOptions.TrimEntries));

    private static bool IsValue(string text) =>
        text == "none" || Quantity.NumberOrText(text) is double || Quantity.UnitIn(text)?.Contains(' ') == false;

    private SummaryColumn? Find(string name) =>
        columns.Find(column => column.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
}
