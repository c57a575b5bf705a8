using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>One measured column, with who should have answered it and who did.</summary>
/// <param name="section">What the config says of it.</param>
/// <param name="values">Its values.</param>
/// <param name="response">Who answered.</param>
/// <param name="holds">Whether each row may lie in the population that it is estimated for; null if all may.</param>
internal sealed class Question(
    VariableSection section,
    ColumnValues values,
    ResponsePattern response,
    ImmutableArray<bool>? holds
)
{
    private readonly Dictionary<Domain, Domain> _domains = [];
    private readonly Dictionary<LimitRule, ImmutableArray<double>> _substituted = [];

    public VariableSection Section => section;

    public ColumnValues Values => values;

    public ResponsePattern Response => response;

    /// <summary>Whether it is estimated for only a part of the sampled population.</summary>
    public bool IsRestricted => holds is not null;

    /// <summary>The number of measured units that it applies to, or may.</summary>
    public int Asked { get; init; }

    /// <summary>The number of those that have no value.</summary>
    public int Missing { get; init; }

    /// <summary>A sign that those are no non-respondents.</summary>
    public SkipPattern? Doubt { get; init; }

    /// <summary>Its variable under another rule for the values below a detection limit.</summary>
    public Variable Substituted(Variable variable, LimitRule rule)
    {
        if (!_substituted.TryGetValue(rule, out var other))
        {
            _substituted[rule] = other = values.Limits!.Substitute(variable.Values, rule);
        }

        return variable with
        {
            Values = other,
        };
    }

    /// <summary>The part of a domain that it is estimated for.</summary>
    public Domain Within(Domain domain)
    {
        if (holds is not { } inside)
        {
            return domain;
        }

        if (!_domains.TryGetValue(domain, out var part))
        {
            _domains[domain] = part = domain.Within(inside);
        }

        return part;
    }
}
