namespace Chemotaxis.Results;

/// <summary>Numbers as people read them.</summary>
internal static class Readable
{
    public static string Number(double? value) => value is { } number ? (number + 0.0).ToString("G4") : "";

    public static string Value(object? value) =>
        value switch
        {
            double number => number.ToString(double.IsInteger(number) ? "G9" : "G6"),
            Equations.EquationSet equations => equations.Title,
            _ => value?.ToString() ?? "",
        };

    /// <summary>To the second digit of the error.</summary>
    public static string Estimate(Estimate? estimate, double factor = 1)
    {
        if (estimate is not { Error: > 0 and var error } known)
            return Number(estimate?.Value * factor);
        var decimals = 1 - (int)Math.Floor(Math.Log10(error * factor));
        return decimals is < 0 or > 9
            ? $"{known.Value * factor:G6} ± {error * factor:G2}"
            : $"{(known.Value * factor).ToString($"F{decimals}")} ± {(error * factor).ToString($"F{decimals}")}";
    }

    public static string Target(bool? met) =>
        met switch
        {
            true => "met",
            false => "missed",
            _ => "",
        };

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 99.5 => $"{Math.Max(1, seconds):0} s",
            < 99.5 * 60 => $"{seconds / 60:0} min",
            < 48 * 3600 => $"{seconds / 3600:0.0} h",
            _ => $"{seconds / 86400:N0} days",
        };

    public static string Bytes(double bytes) =>
        bytes switch
        {
            < 1e6 => $"{bytes / 1e3:0} kB",
            < 1e9 => $"{bytes / 1e6:0.#} MB",
            < 1e12 => $"{bytes / 1e9:0.#} GB",
            _ => $"{bytes / 1e12:N1} TB",
        };

    public static string Rate(double perSecond) =>
        perSecond switch
        {
            >= 100 => $"{perSecond:N0}/s",
            > 0 and < 0.01 => $"{perSecond * 3600:0.##}/h",
            _ => $"{perSecond:0.##}/s",
        };

    public static string Count(long count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    public static string Trajectories(long count) => Count(count, "trajectory", "trajectories");
}
