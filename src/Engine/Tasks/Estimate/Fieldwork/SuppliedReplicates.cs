using System.IO.Enumeration;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Finds and checks the replicate weights that came with a survey.</summary>
internal sealed class SuppliedReplicates(ReplicateSection section, SurveySection survey, Frame rows)
{
    // A replicate estimates the population's size too: on average closely, and each within these factors.
    private const double MostMeanFactor = 1.4;
    private const double MostFactor = 10;

    public IReadOnlyList<string> Columns { get; } = Find(section, survey, rows);

    /// <summary>The variance estimator that uses them, as YAML.</summary>
    /// <param name="weights">The survey's weights.</param>
    /// <param name="named">The variance estimator that the config names instead, if any.</param>
    public string Variance(ImmutableArray<double> weights, Configured<IVarianceEstimator>? named)
    {
        if (named is not null && survey is { Strata: null, Clusters: null })
        {
            throw new InputException(
                $"the survey's replicate weights give its variance, and '{named.Id}' would pass over them and over the "
                    + "clustering that they stand for. Name no `variance`.",
                named.Place
            );
        }

        CheckScale(weights);
        var options = new JsonObject
        {
            ["type"] = StandardIds.SuppliedVariance,
            ["columns"] = new JsonArray([.. Columns.Select(name => (JsonNode)name)]),
            ["scale"] = new JsonArray([.. section.Scale.Select(scale => (JsonNode)scale)]),
            ["multipliers"] = section.Multipliers,
            ["centre"] = Scalars.ToJson(section.Centre),
            ["degrees-of-freedom"] = section.DegreesOfFreedom ?? Columns.Count - 1,
        };
        return FlowYaml.Of(options);
    }

    private static List<string> Find(ReplicateSection section, SurveySection survey, Frame rows)
    {
        List<string> Matching(string pattern) =>
            rows.Columns.Where(name => FileSystemName.MatchesSimpleExpression(pattern, name)).ToList() is [_, ..] found
                ? found
                : throw new InputException(
                    $"no column of the survey is named like '{pattern}'. {Spelling.Suggest(pattern, rows.Columns)}"
                );

        // A pattern such as pwgtp* takes in the weight itself.
        List<string> columns =
        [
            .. section.Columns.SelectMany(Matching).Except([survey.Weight ?? ""], StringComparer.OrdinalIgnoreCase),
        ];
        return columns.Count > 1
            ? columns
            : throw new InputException("`replicates` needs at least two columns beside the weight.");
    }

    private void CheckScale(ImmutableArray<double> weights)
    {
        var size = weights.Sum();
        List<double> factors = [.. Columns.Select(column => Sum(column, weights) / size)];
        var kind = section.Multipliers
            ? "If they are whole weights, leave out `multipliers`."
            : "If they multiply the weight, add `multipliers: true`.";
        var middle = factors.Order().ElementAt(factors.Count / 2);
        if (
            factors.FindIndex(factor => !(factor < MostFactor * middle && factor > middle / MostFactor))
            is >= 0
                and var odd
        )
        {
            throw new InputException(
                $"column '{Columns[odd]}' is on another scale than the other replicate weights. If it is none, narrow `columns`."
            );
        }

        if (factors.Average() is not (< MostMeanFactor and > 1 / MostMeanFactor))
        {
            throw new InputException(
                $"the replicate weights sum to {Rounding.Significant(factors.Average() * size)} on average, and the weights to "
                    + $"{Rounding.Significant(size)}. {kind}"
            );
        }
    }

    private double Sum(string column, ImmutableArray<double> weights)
    {
        var values = rows.NumbersOrMissing(column);
        var sum = 0.0;
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]) || (weights[row] == 0 && values[row] != 0 && !section.Multipliers))
            {
                throw new InputException(
                    $"the replicate weight '{column}' must be a number in every row, and 0 where the weight is.",
                    rows.Locate(row)
                );
            }

            sum += section.Multipliers ? weights[row] * values[row] : values[row];
        }

        return sum;
    }
}
