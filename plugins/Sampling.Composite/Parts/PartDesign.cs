namespace Sampling.Composite;

/// <summary>Prepares one design in the groups of a partition, and says which group a fault belongs to.</summary>
/// <param name="design">The design, or null to take every unit.</param>
/// <param name="context">The context of the whole frame.</param>
/// <param name="groups">The strata or clusters.</param>
/// <param name="noun">What a group is called in messages.</param>
internal sealed class PartDesign(IDesign? design, DesignContext context, Partition groups, string noun)
{
    private readonly FewWarnings _diagnostics = new(context.Diagnostics, noun);
    private readonly Lazy<bool> _repeatsUnits = new(() => design is not null && Repeats(design, context, groups));

    /// <summary>Whether the design draws with replacement, so that no group is ever exhausted.</summary>
    public bool RepeatsUnits => _repeatsUnits.Value;

    /// <summary>The design in one group. A group no larger than its sample is taken whole.</summary>
    public Part Prepare(int group, int? size)
    {
        var part = context.Subset(groups.Units[group], size) with { Diagnostics = _diagnostics };
        try
        {
            var whole = design is null || (size >= part.Frame.Count && !RepeatsUnits);
            return new(part.Frame, whole ? new Census(part.Frame.Count) : design!.Prepare(part), part.Model);
        }
        catch (InputException error)
        {
            throw Within($"{noun} '{groups.Labels[group]}'", error);
        }
    }

    /// <summary>The same error, saying where in the design it arose.</summary>
    public static InputException Within(string part, InputException error) =>
        error is NotApplicableException
            ? new NotApplicableException($"in {part}: {error.Problems[0].Message}", error.Problems[0].Place)
            : new InputException([
                .. error.Problems.Select(problem => problem with { Message = $"in {part}: {problem.Message}" }),
            ]);

    // Only a prepared sampler says whether it repeats units, so the design is asked for more than the smallest group
    // holds.
    private static bool Repeats(IDesign design, DesignContext context, Partition groups)
    {
        var smallest = groups.Units.MinBy(units => units.Length);
        try
        {
            return design
                .Prepare(context.Subset(smallest, smallest.Length + 1) with { Diagnostics = IDiagnostics.None })
                .Traits.WithReplacement;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>
    /// Keeps hundreds of groups from each giving their own wording of one warning. A group's figures are not the run's.
    /// </summary>
    private sealed class FewWarnings(IDiagnostics whole, string noun) : IDiagnostics
    {
        private const int Most = 5;
        private readonly HashSet<string> _given = [];

        public void Warn(string message)
        {
            lock (_given)
            {
                if (_given.Count <= Most && _given.Add(message))
                {
                    whole.Warn(
                        _given.Count <= Most
                            ? $"within a {noun}: {message}"
                            : $"further warnings from within a {noun} are not shown."
                    );
                }
            }
        }

        public void Record(string name, object value) { }
    }
}
