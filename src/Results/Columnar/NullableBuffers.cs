using System.Runtime.CompilerServices;

namespace Chemotaxis.Results;

/// <summary>
/// Splits a column as Parquet stores it: the values that are there, and a flag for each row. It reuses its arrays.
/// </summary>
internal sealed class NullableBuffers
{
    private double[] reals = [];
    private int[] wholes = [],
        present = [];
    private int length;

    /// <summary>The flags of the column split last.</summary>
    public ReadOnlyMemory<int> Present => present.AsMemory(0, length);

    [MethodImpl(Jit.Hot)]
    public ReadOnlyMemory<double> Reals(double[] numbers)
    {
        length = numbers.Length;
        if (present.Length < length)
        {
            reals = new double[length];
            wholes = new int[length];
            present = new int[length];
        }
        var count = 0;
        for (var row = 0; row < numbers.Length; row++)
        {
            reals[count] = numbers[row];
            present[row] = double.IsFinite(numbers[row]) ? 1 : 0;
            count += present[row];
        }
        return reals.AsMemory(0, count);
    }

    [MethodImpl(Jit.Hot)]
    public ReadOnlyMemory<int> Wholes(double[] numbers)
    {
        var values = Reals(numbers).Span;
        for (var k = 0; k < values.Length; k++)
            wholes[k] = (int)values[k];
        return wholes.AsMemory(0, values.Length);
    }
}
