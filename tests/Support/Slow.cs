using Xunit.v3;

namespace Chemotaxis.Tests;

/// <summary>Marks tests of processes, browsers and databases that take long. <c>.ci/run</c> includes them.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Speed", "Slow")];
}
