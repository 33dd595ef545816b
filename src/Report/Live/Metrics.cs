using System.Text;

namespace Chemotaxis.Report;

/// <summary>A run's status in Prometheus's text format.</summary>
internal static class Metrics
{
    public static string Render(RunStatus status)
    {
        var text = new StringBuilder();
        void Family(string name, string type, string help, params IEnumerable<(string Labels, double Value)> samples)
        {
            text.Append($"# HELP chemotaxis_{name} {help}\n# TYPE chemotaxis_{name} {type}\n");
            foreach (var (labels, value) in samples)
                text.Append($"chemotaxis_{name}{labels} {value}\n");
        }
        // A node that has just rejoined is listed twice for a moment, and a series must be unique.
        IEnumerable<(string, double)> ByNode(Func<NodeStatus, double> value) =>
            status.Nodes.GroupBy(node => node.Name).Select(node => (Label(node.Key), node.Max(value)));

        Family("trajectories_wanted", "gauge", "Trajectories that the campaign wants.", ("", status.Trajectories));
        Family("trajectories_done", "gauge", "Those that are done, by any run.", ("", status.Done));
        Family("trajectories_failed", "gauge", "Those that ended in failure.", ("", status.Failed));
        Family("trajectories_computed_total", "counter", "Those that this run has finished.", ("", status.Computed));
        Family("progress_ratio", "gauge", "The share of the estimated work that is done.", ("", status.Fraction));
        Family("remaining_seconds", "gauge", "The estimated time left.", ("", status.SecondsLeft ?? double.NaN));
        Family("node_up", "gauge", "Whether the node is present.", ByNode(node => node.IsPresent ? 1 : 0));
        Family("node_trajectories_per_second", "gauge", "The node's recent rate.", ByNode(node => node.Rate));
        return text.ToString();
    }

    private static string Label(string node) =>
        $"{{node=\"{node.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n")}\"}}";
}
