using System.Globalization;

namespace Chemotaxis.Model;

/// <summary>
/// How a point's replicates are filmed, so that they resemble an experiment. Its frames are the samples after the
/// burn-in. It is part of the point's id.
/// </summary>
/// <param name="Take">Tells apart simulated experiments whose parameters are the same.</param>
/// <param name="Lengths">
/// The spots of each track, longest first, as runs of equal length. They are dealt to the cells in turn.
/// </param>
internal sealed record Camera(
    int Take,
    double PositionError,
    double Contact,
    IReadOnlyList<(int Spots, int Tracks)> Lengths
)
{
    public int Tracks => Lengths.Sum(run => run.Tracks);

    public static Camera Parse(string text)
    {
        var words = text.Split(' ');
        var runs = words.Skip(3).Select(run => run.Split('x')).Select(run => (int.Parse(run[0]), int.Parse(run[1])));
        static double Number(string word) => double.Parse(word, CultureInfo.InvariantCulture);
        return new(int.Parse(words[0]), Number(words[1]), Number(words[2]), [.. runs]);
    }

    /// <summary>Zero for a cell beyond the last track.</summary>
    public int LengthOf(long track)
    {
        foreach (var (spots, tracks) in Lengths)
        {
            if (track < tracks)
                return spots;
            track -= tracks;
        }
        return 0;
    }

    public override string ToString() =>
        FormattableString.Invariant(
            $"{Take} {PositionError} {Contact} {string.Join(' ', Lengths.Select(run => $"{run.Spots}x{run.Tracks}"))}"
        );
}
