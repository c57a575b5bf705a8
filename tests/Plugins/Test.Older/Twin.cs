using Sampling;

namespace Test.Older;

/// <summary>Simple random sampling that records the version of a library. Another plugin has the same id.</summary>
[Component("twin")]
public sealed class Twin(IComponentFactory components) : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        context.Diagnostics.Record("older_yaml", typeof(YamlDotNet.Core.Parser).Assembly.GetName().Version!.Major);
        return components.Create<IDesign>("srs").Prepare(context);
    }
}
