using Akka.TestKit.Xunit;
using Chemotaxis.Protocol;

namespace Chemotaxis.Tests;

/// <summary>Akka's TestKit, with our dispatcher, and patient enough for a busy machine.</summary>
public abstract class ActorTest()
    : TestKit($"{ActorSystems.OwnThread}.type = PinnedDispatcher\nakka.test.single-expect-default = 60s");
