using Fastenshtein;

namespace Chemotaxis.Campaigns;

/// <summary>Forgives letter case and stray spaces in names, and finds the nearest to a misspelt one.</summary>
internal static class Spelling
{
    /// <summary>The paper's symbols, and the words that other programs use. No spelling would find these.</summary>
    private static readonly ILookup<string, string> Synonyms = new Dictionary<string, string>
    {
        ["cells"] = "n ncells n_cells num_cells cell_count size cluster_size",
        ["replicates"] = "n trajectories runs repeats reps samples trials n_runs",
        ["duration"] = "t time t_max tmax t_end total_time length",
        ["dt"] = "step time_step timestep δt",
        ["gradient"] = "grad slope s1 ∇s",
        ["sigma"] = "σ noise",
        ["tau"] = "τ persistence",
        ["beta"] = "β cil",
        ["angle"] = "θ theta orientation",
        ["range"] = "d0 cutoff",
        ["adhesion"] = "va v_a",
        ["repulsion"] = "vr v_r",
        ["nonrigid"] = "fluid",
        ["ci"] = "chemotactic_index index",
        ["vx"] = "velocity v",
        ["run"] = "start resume simulate",
        ["init"] = "new create",
        ["status"] = "progress",
        ["replay"] = "movie animate",
    }
        .SelectMany(entry => entry.Value.Split(' ').Select(word => (Word: word, Meant: entry.Key)))
        .ToLookup(pair => pair.Word, pair => pair.Meant);

    public static string Normal(string name) =>
        string.Join('_', name.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>A sentence that suggests the nearest known name, or else lists them.</summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        var typed = new Levenshtein(Normal(unknown[..Math.Min(unknown.Length, 40)]));
        string[] names = [.. known];
        if (Synonyms[Normal(unknown)].FirstOrDefault(names.Contains) is { } meant)
            return $"Did you mean \"{meant}\"?";
        var nearest = names.MinBy(typed.DistanceFrom);
        return
            nearest is not null
            && typed.DistanceFrom(nearest) <= Math.Min(unknown.Trim().Length - 1, Math.Max(2, nearest.Length / 3))
            ? $"Did you mean \"{nearest}\"?"
            : $"The choices are {string.Join(", ", names)}.";
    }
}
