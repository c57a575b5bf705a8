using System.Collections;
using System.Runtime.InteropServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>How much of the first stage a domain reaches into.</summary>
/// <param name="Primaries">The number of primary units.</param>
/// <param name="Strata">The number of their strata, but for those with only one primary unit.</param>
internal readonly record struct DomainReach(int Primaries, int Strata)
{
    public static DomainReach Of(List<PrimaryTerm> terms, StratumFactors[] factors)
    {
        var isReached = new BitArray(factors.Length);
        var (primaries, strata) = (0, 0);
        foreach (ref readonly var term in CollectionsMarshal.AsSpan(terms))
        {
            primaries += term.Weight > 0 ? 1 : 0;
            if (term.Weight > 0 && !isReached[term.Stratum] && factors[term.Stratum].Stretch > 0)
            {
                isReached[term.Stratum] = true;
                strata++;
            }
        }

        return new(primaries, strata);
    }
}
