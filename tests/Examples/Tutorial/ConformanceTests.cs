using Sampling.Testing;

namespace Acme.Weights.Tests;

public sealed class ConformanceTests : PluginConformanceTests<InverseDistanceWeights>;
