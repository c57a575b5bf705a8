namespace Example.Plugin;

/// <summary>The Gini index: 0 where all units have the same value, and near 1 where one unit has it all.</summary>
[Component("my-component")]
public sealed class MyComponent : IStatistic
{
    // This is all that it takes. Standard errors, domains and comparisons follow from it.
    public double Of(WeightedValues units)
    {
        var ascending = Enumerable.Range(0, units.Count).OrderBy(row => units.Values[row]);
        double size = 0;
        double total = 0;
        double area = 0;
        foreach (var row in ascending)
        {
            // The area under the Lorenz curve grows by one trapezium.
            var amount = units.Weights[row] * units.Values[row];
            area += units.Weights[row] * (total + (amount / 2));
            size += units.Weights[row];
            total += amount;
        }

        if (total <= 0)
        {
            throw new NotApplicableException("the values have no positive total, and so no Gini index.");
        }

        return 1 - (2 * area / (size * total));
    }
}
