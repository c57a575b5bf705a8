using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>All that was estimated from one observed column.</summary>
/// <param name="Name">The column.</param>
/// <param name="Variables">The column itself, or an indicator for each of its labels.</param>
/// <param name="Sample">Its respondents, with their weights.</param>
/// <param name="Rows">The estimates.</param>
internal sealed record ColumnEstimates(
    string Name,
    List<Variable> Variables,
    WeightedSample Sample,
    List<EstimateRow> Rows
);

/// <summary>Turns an <c>estimate</c> section and the field values of a sample into calls on the analysis.</summary>
internal sealed class Tabulation
{
    /// <summary>Each estimate is a pass over the sample.</summary>
    private const double MostCells = 2e8;

    private readonly EstimateSection _section;
    private readonly StudyRun _run;
    private readonly Sample _sample;
    private readonly EstimationPlan _plan;
    private readonly Observations _observations;
    private readonly VariableReader _reader;
    private readonly List<Domain> _domains;
    private readonly Inference _inference;

    public Tabulation(EstimateSection section, StudyRun run, DrawnSample drawn)
    {
        _section = section;
        _run = run;
        _sample = drawn.Sample;
        _plan = Plan(drawn.Design);
        _plan.RequireVariance();
        _observations = new(run, _sample, section.Observations);
        _reader = new(section, _observations, run.Frame, _sample);
        _inference = new(section.Interval.Value, new StudentLevel(section.Level));
        _domains = [Domain.Whole];
        if (section.By is { Value.Count: > 0 } by)
        {
            _domains.AddRange(
                Places.At(by.Place, () =>
                    new Domains(run.Frame, _sample, _observations, section.Rules, run.Diagnostics).By(by.Value)
                )
            );
        }
    }

    /// <summary>Finds the mistakes that show without any values.</summary>
    public void Check()
    {
        Places.At(_section.Variables.Place, () => _section.Variables.Value.Select(_observations.Cells).ToList());
        foreach (var statistic in _section.Statistics)
        {
            statistic.Use(component => component.Columns.Select(_observations.Cells).ToList());
        }
    }

    public ColumnEstimates Estimate(string column)
    {
        var variables = Places.At(_section.Variables.Place, () => _reader.Read(column));
        RefuseTooMany(column, variables.Count);
        var respondents = RespondentsTo(variables[0]);
        List<EstimateRow> rows = [];
        foreach (var variable in variables)
        {
            var inputs = _section.Statistics.Select(statistic => (statistic, WithOthers(variable, statistic))).ToList();
            foreach (var domain in _domains)
            {
                _run.Options.Cancellation.ThrowIfCancellationRequested();
                foreach (var (statistic, values) in inputs)
                {
                    rows.Add(respondents.Estimate(_inference, statistic, values, domain));
                }
            }
        }

        return new(column, variables, respondents.Weighted, rows);
    }

    private Variable WithOthers(Variable variable, Configured<IStatistic> statistic) =>
        statistic.Use(component =>
            variable with
            {
                Others = [.. component.Columns.Select(other => _reader.Beside(variable, other))],
            }
        );

    private EstimationPlan Plan(PreparedDesign design)
    {
        var context = new EstimationContext(_run.Frame, design.Sampler)
        {
            Model = _run.Model,
            Diagnostics = _run.Diagnostics,
        };
        var plan = new EstimationPlan(_run.Components, context, _section.Estimator, _section.Variance)
        {
            Rules = _section.Rules,
            DesignColumns = EstimationPlan.NumericColumns(design.Design),
            WeightsAreFinal = _section is { Weighting.Count: > 0, Estimator: null },
        };
        var estimator = plan.EstimatorComponent;
        if (_section.Predictions && plan.Estimator.As<IUnitPredictor>() is null)
        {
            throw new InputException(
                $"`predictions` needs an estimator that predicts each unit, and '{estimator.Id}' does not. "
                    + $"Use `estimator: {StandardIds.ModelEstimator}`.",
                estimator.Place ?? _section.Variables.Place
            );
        }

        if (_section.Weighting is [var first, ..] && plan.IsPredictive)
        {
            throw new InputException(
                $"`weighting` adjusts design weights, and the estimator '{estimator.Id}' uses none here. Leave it out.",
                first.Place
            );
        }

        return plan;
    }

    private Respondents RespondentsTo(Variable variable)
    {
        ImmutableArray<bool> responded = [.. variable.Values.Select(value => !double.IsNaN(value))];
        var context = new AdjustmentContext(_run.Frame, _plan.Context.Sampler, _sample, responded)
        {
            Variable = variable.Column,
            Diagnostics = _run.Diagnostics,
        };
        var steps = Adjustments(hasNonResponse: responded.Contains(false))
            .Select(step => CheckedAdjustment.Prepare(step, context));
        var respondents = new Respondents(_plan, _sample, responded, [.. steps]);
        return respondents.Unadjusted() is [_, ..] rows
            ? throw _reader.NotAdjusted(variable.Column, rows)
            : respondents;
    }

    private IEnumerable<Configured<IAdjustment>> Adjustments(bool hasNonResponse)
    {
        var listed = _section.Weighting ?? [];
        if (!hasNonResponse || _plan.IsPredictive || _section.Missing is not { Method: MissingValues.Reweight } missing)
        {
            return listed;
        }

        var step = new JsonObject { ["type"] = StandardIds.NonResponseAdjustment };
        if (missing.Classes is { } classes)
        {
            step["classes"] = new JsonArray([.. classes.Select(name => (JsonNode)name)]);
        }

        return listed.Prepend(_run.Components.Configure<IAdjustment>(FlowYaml.Of(step)));
    }

    private void RefuseTooMany(string column, int variables)
    {
        var estimates = variables * (long)_domains.Count;
        if ((double)estimates * _sample.Count > MostCells)
        {
            throw new InputException(
                $"{Rounding.Count(estimates)} estimates of '{column}' from {Rounding.Count(_sample.Count)} units are too many: "
                    + "the limit is 2e8 for their product. Use fewer domains.",
                _section.By?.Place
            );
        }
    }
}
