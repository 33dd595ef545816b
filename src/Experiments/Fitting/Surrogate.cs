using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Chemotaxis.Experiments;

/// <summary>A simulated experiment: where it lies in the unit cube of the priors, and its summaries.</summary>
internal sealed record Trial(double[] Place, double[] Summaries);

/// <summary>
/// A synthetic likelihood (S. N. Wood, Nature 466, 1102, 2010): the summaries are taken as jointly normal. Their means
/// are quadratic in the parameters, fitted to nearby simulations, and their covariance is that of the residuals.
/// Whatever the quadratic misses thus counts as noise, which errs on the wide side.
/// </summary>
internal sealed class Surrogate
{
    private readonly IReadOnlyList<Interval> priors;
    private readonly double[] centre;
    private readonly double[][] whitening;
    private readonly double reach;

    /// <summary>
    /// For each independent combination of summaries, the coefficients of its misfit in standard deviations.
    /// </summary>
    private readonly double[][] misfits;

    /// <param name="trials">All their summaries are finite.</param>
    public Surrogate(
        IReadOnlyList<Interval> priors,
        IReadOnlyList<Trial> trials,
        double[] observed,
        double[] leastErrors
    )
    {
        this.priors = priors;
        var coordinates = Matrix<double>.Build.DenseOfRowArrays(trials.Select(trial => Coordinates(trial.Place)));
        centre = [.. coordinates.ColumnSums() / trials.Count];
        var deviations = coordinates.MapIndexed((_, k, value) => value - centre[k], Zeros.Include);
        whitening = Whitening(deviations.TransposeThisAndMultiply(deviations) / trials.Count, new double[priors.Count])
            .ToRowArrays();
        var terms = Matrix<double>.Build.DenseOfRowArrays(trials.Select(trial => Terms(trial.Place)));
        reach = trials.Max(trial => SquaredRadius(Terms(trial.Place)));

        var gaps = Matrix<double>.Build.DenseOfRowArrays(
            trials.Select(trial => trial.Summaries.Zip(observed, (simulated, real) => simulated - real).ToArray())
        );
        var normal =
            terms.TransposeThisAndMultiply(terms) + 1e-6 * Matrix<double>.Build.DenseIdentity(terms.ColumnCount);
        var coefficients = normal.Cholesky().Solve(terms.TransposeThisAndMultiply(gaps));
        var residuals = gaps - terms * coefficients;

        // The means are uncertain themselves, and the inverse of an estimated covariance is too large (Hartlap's
        // factor).
        var freedom = Math.Max(1.0, trials.Count - terms.ColumnCount - observed.Length - 1);
        var covariance =
            residuals.TransposeThisAndMultiply(residuals) * ((1 + (double)terms.ColumnCount / trials.Count) / freedom);
        misfits = (Whitening(covariance, leastErrors) * coefficients.Transpose()).ToRowArrays();
    }

    public int Summaries => misfits.Length;

    /// <summary>A constant, each parameter, and each product of two.</summary>
    public static int TermsFor(int parameters) => (parameters + 1) * (parameters + 2) / 2;

    /// <summary>
    /// Minus twice the log-likelihood. It is infinite outside the priors, and well beyond the simulations.
    /// </summary>
    public double ChiSquared(double[] place)
    {
        if (!Array.TrueForAll(place, fraction => fraction is >= 0 and < 1))
            return double.PositiveInfinity;
        var terms = Terms(place);
        if (SquaredRadius(terms) > 1.5 * reach)
            return double.PositiveInfinity;
        var sum = 0.0;
        foreach (var coefficients in misfits)
        {
            var misfit = Dot(coefficients, terms);
            sum += misfit * misfit;
        }
        return sum;
    }

    /// <summary>The matrix that turns variables of this covariance into independent ones of variance 1.</summary>
    private static Matrix<double> Whitening(Matrix<double> covariance, double[] leastErrors)
    {
        for (var k = 0; k < covariance.RowCount; k++)
            covariance[k, k] += 1e-8 * covariance[k, k] + leastErrors[k] * leastErrors[k] + 1e-24;
        return covariance.Cholesky().Factor.Inverse();
    }

    [MethodImpl(Jit.Hot)]
    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var k = 0; k < a.Length; k++)
            sum += a[k] * b[k];
        return sum;
    }

    /// <summary>
    /// Spreads and velocities are mostly powers of the parameters, so positive ones enter by their logarithm.
    /// </summary>
    private double[] Coordinates(double[] place)
    {
        var coordinates = new double[place.Length];
        for (var k = 0; k < place.Length; k++)
        {
            var value = priors[k].At(place[k]);
            coordinates[k] = priors[k].From > 0 ? PortableMath.Log(value) : value;
        }
        return coordinates;
    }

    private double[] Terms(double[] place)
    {
        var deviations = Coordinates(place);
        for (var k = 0; k < deviations.Length; k++)
            deviations[k] -= centre[k];
        var terms = new double[TermsFor(place.Length)];
        terms[0] = 1;
        for (var k = 0; k < place.Length; k++)
            terms[1 + k] = Dot(whitening[k], deviations);
        var next = 1 + place.Length;
        for (var a = 1; a <= place.Length; a++)
        {
            for (var b = 1; b <= a; b++)
                terms[next++] = terms[a] * terms[b];
        }
        return terms;
    }

    private double SquaredRadius(double[] terms)
    {
        var sum = 0.0;
        for (var k = 1; k <= priors.Count; k++)
            sum += terms[k] * terms[k];
        return sum;
    }
}
