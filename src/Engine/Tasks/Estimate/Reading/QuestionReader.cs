using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Reads each variable where it applies, and refuses missing values that nothing provides for.</summary>
internal sealed class QuestionReader(
    EstimateSection section,
    Observations observations,
    Dispositions dispositions,
    ResponsePatterns patterns,
    IDiagnostics diagnostics
)
{
    private bool Omits => section.Missing?.Method == MissingValues.Omit;

    /// <exception cref="InputException">With the mistakes of all the variables.</exception>
    public List<Question> ReadAll()
    {
        List<Question> questions = [];
        List<Problem> problems = [];
        foreach (var variable in section.Variables.Value.Distinct())
        {
            try
            {
                questions.Add(Places.At(section.Variables.Place, () => Read(variable, [])));
            }
            catch (InputException error)
            {
                problems.AddRange(error.Problems);
            }
        }

        return problems.Count == 0 ? questions : throw new InputException([.. problems.Distinct()]);
    }

    /// <summary>A variable with the further columns that a statistic needs. A row must have them all to count.</summary>
    public Question Read(VariableSection variable, IReadOnlyList<string> others)
    {
        var column = observations.Measured(variable.Name);
        var subpopulation = Subpopulation.Of(
            [
                .. section.Where ?? ImmutableDictionary<string, ConditionSection>.Empty,
                .. variable.Where ?? ImmutableDictionary<string, ConditionSection>.Empty,
            ],
            observations,
            dispositions,
            new(section.MissingCodes),
            diagnostics
        );
        bool IsAsked(int row) =>
            dispositions.IsMeasured(row) && (subpopulation is null || subpopulation.Holds[row] == true);

        var asked = subpopulation is null ? dispositions.Measured : Rows(IsAsked).Count;
        var values = new ValueReader(section, variable, column, IsAsked, diagnostics)
        {
            AsksAll = asked == column.Count,
        }.Read();
        var own = values.Variables[0].Values;
        List<int> unsure = subpopulation is null
            ? []
            : Rows(row => dispositions.IsMeasured(row) && subpopulation.Holds[row] is null);
        if (unsure.Count > 0 && !section.AllowsMissingValues)
        {
            var cause = subpopulation!
                .Columns.Select(observations.Noted)
                .First(told => new MissingCodes(section.MissingCodes).IsMissing(told, unsure[0]));
            throw Lacking(cause, unsure, $"It tells whether '{variable.Name}' applies. {Remedy()}");
        }

        var missing = Rows(row => double.IsNaN(own[row]) && IsAsked(row));
        var doubt =
            missing.Count == 0 || Omits
                ? null
                : SkipPattern.Find(observations, section.DomainColumns, IsAsked, missing);
        RequireValues(column, missing, hasAny: own.Any(value => !double.IsNaN(value)), doubt);

        var beside = others.Select(other => Beside(other, own, missing)).ToList();
        var variables = values.Variables.ConvertAll(one =>
            one with
            {
                Others = beside,
                Subpopulation = subpopulation?.Words ?? "",
            }
        );
        var (response, holds) = Classify(subpopulation, unsure, missing);
        return new(variable, values with { Variables = variables }, patterns.Of(response), holds)
        {
            Asked = asked + unsure.Count,
            Missing = missing.Count + unsure.Count,
            Doubt = doubt,
        };
    }

    /// <summary>The error for rows whose weight no adjustment has passed on.</summary>
    public InputException NotAdjusted(VariableSection variable, List<int> rows) =>
        Lacking(
            observations.Measured(variable.Name),
            rows,
            $"Fill them in, or start `weighting` with '{StandardIds.NonResponseAdjustment}'."
        );

    private List<int> Rows(Func<int, bool> test)
    {
        List<int> rows = [];
        for (var row = 0; row < observations.Count; row++)
        {
            if (test(row))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private (Response[] Response, ImmutableArray<bool>? Holds) Classify(
        Subpopulation? subpopulation,
        List<int> unsure,
        List<int> missing
    )
    {
        var response = dispositions.AsResponses();
        for (var row = 0; row < response.Length && subpopulation is not null; row++)
        {
            if (dispositions.IsMeasured(row) && subpopulation.Holds[row] == false)
            {
                response[row] = Response.NotApplicable;
            }
        }

        unsure.ForEach(row => response[row] = Omits ? Response.NotApplicable : Response.NoneAtAll);
        missing.ForEach(row => response[row] = Omits ? Response.NotApplicable : Response.NotToThis);
        static bool IsOutside(Response state) => state is Response.Ineligible or Response.NotApplicable;
        return (
            response,
            Array.Exists(response, IsOutside) ? Array.ConvertAll(response, state => !IsOutside(state)).Freeze() : null
        );
    }

    // Adds to the missing rows those that lack the further column.
    private ImmutableArray<double> Beside(string name, ImmutableArray<double> own, List<int> missing)
    {
        var column = observations.Noted(name);
        var settings = section.Variables.Value.FirstOrDefault(variable => variable.Name == name) ?? new(name);
        var read = new ValueReader(section, settings, column, row => !double.IsNaN(own[row]), diagnostics).Read();
        if (read.Variables is not [{ Level: null, Values: var values }])
        {
            throw new InputException($"the statistic needs numbers in '{name}', which holds labels.");
        }

        var lacking = Rows(row => double.IsNaN(values[row]) && !double.IsNaN(own[row]));
        RequireValues(column, lacking, hasAny: values.Any(value => !double.IsNaN(value)), null);
        missing.AddRange(lacking.Except(missing).ToList());
        return values;
    }

    private void RequireValues(FieldColumn column, List<int> missing, bool hasAny, SkipPattern? doubt)
    {
        if (missing.Count > 0 && !hasAny)
        {
            throw Lacking(column, missing, "Fill them in.");
        }

        if (missing.Count > 0 && !section.AllowsMissingValues)
        {
            throw Lacking(
                column,
                missing,
                doubt is null ? Remedy() : $"{doubt.Advice(column.Name)} Otherwise: {Remedy()}"
            );
        }
    }

    private string Remedy()
    {
        var adjust = section.Weighting is { Count: > 0 }
            ? $"start `weighting` with '{StandardIds.NonResponseAdjustment}'"
            : "adjust for non-response with `missing: reweight` under `estimate`";
        var omit = observations.IsSurvey ? " `missing: omit` estimates for those that have a value." : "";
        return $"Fill them in, or {adjust}.{omit} Units that a variable does not apply to need `where` or `status` instead.";
    }

    private InputException Lacking(FieldColumn column, List<int> rows, string remedy) =>
        new(
            $"no value of '{column.Name}' for the sampled {NamedUnits.Of(rows, observations.IdOf)}.{observations.File?.LikelyMatches} {remedy}",
            column.Locate(rows[0])
        );
}
