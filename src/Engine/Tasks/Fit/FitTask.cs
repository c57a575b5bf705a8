using System.Globalization;
using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Analysis.Fitting;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Fit;

/// <summary>Estimates the model from data. Later tasks of the run use the best fit.</summary>
/// <param name="Variable">The column to fit, on the terms of <c>model.mean</c>. Units without a value are gaps.</param>
/// <param name="Candidates">
/// The correlation models to try. Parameters that are given stay fixed, and the rest are estimated. By default that of
/// <c>model</c>.
/// </param>
/// <param name="Data">
/// A pilot's file, placed by the frame's ids or by coordinates of its own. By default the frame.
/// </param>
/// <param name="Method">The likelihood to maximise: restricted (reml) or full (ml).</param>
internal sealed record FitSection(
    Located<string> Variable,
    [MinLength(1)] IReadOnlyList<Configured<ICorrelationModel>>? Candidates = null,
    TableSection? Data = null,
    FitMethod Method = FitMethod.Reml
);

internal sealed class FitTask : StudyTask<FitSection>
{
    private const double CloseAic = 2;

    public override string Name => "fit";

    public override string Summary => "Fit correlation models to data, and rank them by AIC.";

    public override bool ReplacesModel => true;

    // Later tasks are checked under a model of the right form, with each parameter at its starting value.
    protected override void Check(FitSection section, StudyRun run) => Fit(section, run, search: false);

    protected override void Run(FitSection section, StudyRun run, TaskResult result)
    {
        var (data, fits, models) = Fit(section, run, search: true);
        var (best, variable, method) = (
            fits[0],
            section.Variable.Value,
            section.Method == FitMethod.Reml ? "REML" : "maximum likelihood"
        );
        fits.ForEach(fit =>
            fit.Doubts.ToList().ForEach(doubt => run.Diagnostics.Warn($"the fit of {Label(fit.Candidate)} {doubt}"))
        );
        result.AddText(
            "model.yaml",
            $"# Fitted by {method} to {data.Values.Length} values.\nmodel:\n{string.Concat(models[0].Select(pair => $"  {pair.Key}: {FlowYaml.Of(pair.Value)}\n"))}"
        );
        result.AddJson("fit.json", new JsonArray([.. fits.Zip(models, (fit, model) => new JsonObject
                    {
                        ["correlation"] = fit.Correlation,
                        ["variance"] = model["variance"]!.DeepClone(),
                        ["mean"] = model["mean"]!.DeepClone(),
                        ["log_likelihood"] = fit.Profile.LogLikelihood,
                        ["aic"] = fit.Aic,
                    })]));
        result.Answer =
            $"The {(fits.Count > 1 ? "best model" : "model")} for {variable} has the correlation {FlowYaml.Rounded(best.Correlation)}, the variance {FlowYaml.Rounded(models[0]["variance"])} and the mean {FlowYaml.Rounded(models[0]["mean"])}.";
        result.Blocks.Add(
            new TableBlock(
                ["correlation", "variance", "log-likelihood", "AIC", "above the best"],
                [
                    .. fits.Select(fit =>
                        new[]
                        {
                            FlowYaml.Rounded(fit.Correlation),
                            Rounding.Significant(fit.Profile.Scale),
                            Fixed(fit.Profile.LogLikelihood),
                            Fixed(fit.Aic),
                            Fixed(fit.Aic - best.Aic),
                        }
                    ),
                ]
            )
        );
        result.Blocks.Add(
            new TextBlock(
                $"Fitted by {method} to {Rounding.Count(data.Values.Length)} values. {(fits.Count > 1 && fits[1].Aic - best.Aic < CloseAic ? "The data do not clearly separate models within 2 of the best AIC. " : "")}model.yaml holds the model, ready to paste into a config."
            )
        );
        result.MethodSentences.Add(
            $"A linear model for {variable} was fitted by {method} to {Rounding.Count(data.Values.Length)} values, with {Methods.Name(best.Candidate)}{(fits.Count > 1 ? $", which had the least AIC of {fits.Count} candidates" : "")}."
        );
        Correlogram.Of(data, best).Show(variable, best.Candidate.Id, result);
    }

    private static (FitData Data, List<CandidateFit> Fits, List<JsonObject> Models) Fit(
        FitSection section,
        StudyRun run,
        bool search
    )
    {
        var model = run.Study.Get<ModelSection>();
        var candidates = section.Candidates
            ?? (
                model is { Correlation.Id: not StandardIds.Correlation }
                    ? [model.Correlation]
                    : throw new InputException(
                        "`fit` needs `candidates`, the correlation models to try, such as [exponential, spherical] or [ar1, {type: arma, p: 1, q: 1}]."
                    )
            );
        model ??= new(candidates[0]);
        var data = FitData.Read(section, model, run);
        var likelihood = new Likelihood(data.Shape, data.Values, section.Method);
        var (fits, failures) = (new List<CandidateFit>(), new List<Problem>());
        foreach (var candidate in candidates)
        {
            try
            {
                fits.Add(candidate.Use(_ => CandidateFit.Of(candidate, likelihood, search, run.Options.Cancellation)));
            }
            catch (InputException error)
            {
                failures.AddRange(
                    error.Problems.Select(problem =>
                        problem with
                        {
                            Message = $"{Label(candidate)} cannot be fitted: {problem.Message}",
                        }
                    )
                );
            }
        }

        if (fits.Count == 0)
        {
            throw new InputException(failures);
        }

        failures.ForEach(problem => run.Diagnostics.Warn(problem.ToString()));
        fits = [.. fits.OrderBy(fit => fit.Aic)];
        var models = fits.ConvertAll(fit => Section(fit, data, model.Variance?.Value));
        run.UseModel(Node.From(models[0], fits[0].Candidate.Place));
        return (data, fits, models);
    }

    private static JsonObject Section(CandidateFit fit, FitData data, VarianceSection? variance) =>
        new()
        {
            ["mean"] = new JsonObject(
                data.Shape.Terms.Zip(fit.Profile.Coefficients, (term, value) =>
                    KeyValuePair.Create<string, JsonNode?>(term.Name, value)
                )
            ),
            ["variance"] = variance?.Size is null
                ? fit.Profile.Scale
                : new JsonObject
                {
                    ["scale"] = fit.Profile.Scale,
                    ["size"] = variance.Size,
                    ["power"] = variance.Power,
                },
            ["correlation"] = fit.Correlation,
        };

    private static string Label(Configured<ICorrelationModel> candidate) =>
        candidate.Resolved.Count == 1 ? $"'{candidate.Id}'" : FlowYaml.Rounded(candidate.Resolved);

    private static string Fixed(double value) => value.ToString("N2", CultureInfo.InvariantCulture);
}
