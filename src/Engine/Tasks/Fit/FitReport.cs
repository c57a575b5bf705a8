using System.Globalization;
using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Analysis.Fitting;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Tasks.Fit;

/// <summary>Lays fitted models out as a config's section, as files and as words.</summary>
/// <param name="fitted">The fits.</param>
/// <param name="section">What was asked for.</param>
/// <param name="variance">The variance as the config's model states it, if it does.</param>
internal sealed class FitReport(ModelFit fitted, FitSection section, VarianceSection? variance)
{
    private const double CloseAic = 2;

    /// <summary>The best fit as the body of a <c>model</c> section.</summary>
    public JsonObject BestModel =>
        new()
        {
            ["mean"] = Mean(fitted.Best),
            ["variance"] = Variance(fitted.Best),
            ["correlation"] = Correlation(fitted.Best),
        };

    public Node BestModelNode => Node.From(BestModel, fitted.Best.Candidate.Place);

    /// <summary>Why each candidate that is not among the fits could not be fitted.</summary>
    public IEnumerable<Problem> Failures =>
        fitted.Failures.SelectMany(failure =>
            failure.Problems.Select(problem =>
                problem with
                {
                    Message = $"{Label(failure.Candidate)} cannot be fitted: {problem.Message}",
                }
            )
        );

    private string Variable => section.Variable.Value;

    private string Method => section.Method == FitMethod.Reml ? "REML" : "maximum likelihood";

    private string Values => $"{Rounding.Count(fitted.Data.Values.Length)} values";

    public void AddTo(TaskResult result, IDiagnostics diagnostics)
    {
        foreach (var fit in fitted.Fits)
        {
            foreach (var doubt in Doubts(fit))
            {
                diagnostics.Warn($"the fit of {Label(fit.Candidate)} {doubt}");
            }
        }

        result.AddText("model.yaml", ModelYaml());
        result.AddJson("fit.json", new JsonArray([.. fitted.Fits.Select(Json)]));
        result.Answer = Answer();
        result.Blocks.Add(
            new TableBlock(
                ["correlation", "variance", "log-likelihood", "AIC", "above the best"],
                [.. fitted.Fits.Select(Row)]
            )
        );
        result.Blocks.Add(new TextBlock(Remarks()));
        var choice = fitted.Fits.Count > 1 ? $", which had the least AIC of {fitted.Fits.Count} candidates" : "";
        result.MethodSentences.Add(
            $"A linear model for {Variable} was fitted by {Method} to {Values}, with "
                + $"{Methods.Name(fitted.Best.Candidate)}{choice}."
        );
        AddCorrelogram(Correlogram.Of(fitted.Data, fitted.Best), result);
    }

    private static IEnumerable<string> Doubts(CandidateFit fit)
    {
        foreach (var parameter in fit.AtBounds)
        {
            var bound = parameter.IsLower ? "lower" : "upper";
            yield return $"has its {parameter.Name} at the {bound} bound, {Rounding.Significant(parameter.Value)}. "
                + "The data may call for a simpler model, or for a trend in the mean.";
        }

        if (!fit.Converged)
        {
            yield return "did not converge, so its likelihood may be short of the maximum. "
                + "Fix some of its parameters, or try a simpler model.";
        }

        if (fit.Profile.IsSingular)
        {
            yield return "has a correlation matrix that is singular or nearly so, which makes its likelihood "
                + "unreliable. Let it have a nugget.";
        }
    }

    private static JsonObject Correlation(CandidateFit fit)
    {
        var json = (JsonObject)fit.Candidate.Resolved.DeepClone();
        foreach (var (key, value) in fit.Fitted.Options)
        {
            json[key] = value is IEnumerable<double> list
                ? new JsonArray([.. list.Select(number => (JsonNode)number)])
                : Scalars.ToJson(value);
        }

        return json;
    }

    private static string Label(Configured<ICorrelationModel> candidate) =>
        candidate.Resolved.Count == 1 ? $"'{candidate.Id}'" : FlowYaml.Rounded(candidate.Resolved);

    private static string Fixed(double value) => value.ToString("N2", CultureInfo.InvariantCulture);

    private JsonObject Mean(CandidateFit fit) =>
        new(
            fitted.Data.Shape.Terms.Zip(fit.Profile.Coefficients, (term, value) =>
                KeyValuePair.Create<string, JsonNode?>(term.Name, value)
            )
        );

    private JsonNode Variance(CandidateFit fit) =>
        variance?.Size is null
            ? fit.Profile.Scale
            : new JsonObject
            {
                ["scale"] = fit.Profile.Scale,
                ["size"] = variance.Size,
                ["power"] = variance.Power,
            };

    private JsonObject Json(CandidateFit fit) =>
        new()
        {
            ["correlation"] = Correlation(fit),
            ["variance"] = Variance(fit),
            ["mean"] = Mean(fit),
            ["log_likelihood"] = fit.Profile.LogLikelihood,
            ["aic"] = fit.Aic,
        };

    private string ModelYaml()
    {
        var keys = string.Concat(BestModel.Select(pair => $"  {pair.Key}: {FlowYaml.Of(pair.Value)}\n"));
        return $"# Fitted by {Method} to {fitted.Data.Values.Length} values.\nmodel:\n{keys}";
    }

    private string Answer()
    {
        var best = fitted.Best;
        var subject = fitted.Fits.Count > 1 ? "best model" : "model";
        return $"The {subject} for {Variable} has the correlation {FlowYaml.Rounded(Correlation(best))}, the "
            + $"variance {FlowYaml.Rounded(Variance(best))} and the mean {FlowYaml.Rounded(Mean(best))}.";
    }

    private string[] Row(CandidateFit fit) =>
        [
            FlowYaml.Rounded(Correlation(fit)),
            Rounding.Significant(fit.Profile.Scale),
            Fixed(fit.Profile.LogLikelihood),
            Fixed(fit.Aic),
            Fixed(fit.Aic - fitted.Best.Aic),
        ];

    private string Remarks()
    {
        var isClose = fitted.Fits.Count > 1 && fitted.Fits[1].Aic - fitted.Best.Aic < CloseAic;
        var caveat = isClose ? "The data do not clearly separate models within 2 of the best AIC. " : "";
        return $"Fitted by {Method} to {Values}. {caveat}model.yaml holds the model, ready to paste into a config.";
    }

    private void AddCorrelogram(Correlogram correlogram, TaskResult result)
    {
        var classes = correlogram.Classes;
        var (title, across, up) = correlogram.IsVariogram
            ? ("Variogram", "distance", "semivariance")
            : ("Correlogram", "lag", "autocorrelation");
        OutputColumn Numbers(string name, Func<DistanceClass, double> cell) =>
            OutputColumn.Numbers(name, classes.Count, row => cell(classes[row]));
        result.AddTable(
            $"{title.ToLowerInvariant()}.csv",
            new([
                Numbers(across, group => group.Distance),
                Numbers("pairs", group => group.Pairs),
                Numbers(up, group => group.Empirical),
                Numbers("fitted", group => group.Fitted),
            ])
        );
        if (classes.Count == 0)
        {
            return;
        }

        Series[] series =
        [
            new("", SeriesStyle.Guide, [new(0, 0), new(classes[^1].Distance, 0)]),
            new("data", SeriesStyle.Points, [.. classes.Select(group => new Mark(group.Distance, group.Empirical))]),
            new(
                $"fitted {fitted.Best.Candidate.Id}",
                SeriesStyle.Line,
                [.. classes.Select(group => new Mark(group.Distance, group.Fitted))]
            ),
        ];
        result.Blocks.Add(
            new FigureBlock($"{title} of {Variable}", across, up, series)
            {
                Caption = $"The {up} of the residuals from the fitted mean, beside that of the best model.",
            }
        );
    }
}
