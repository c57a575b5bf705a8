using Sampling.Testing;

namespace Example.Plugin.Tests;

/// <summary>Runs the checks of <c>sampling plugin check</c> under <c>dotnet test</c>.</summary>
public sealed class ConformanceTests : PluginConformanceTests<MyComponent>;
