using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Analysis.Fitting;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Models;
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
    public override string Name => "fit";

    public override string Summary => "Fit correlation models to data, and rank them by AIC.";

    public override bool ReplacesModel => true;

    // Later tasks are checked under a model of the right form, with each parameter at its starting value.
    public override StudyRun Check(StudyRun run) =>
        run with
        {
            Assumed = Assumed(Fit(run.Study.Get<FitSection>()!, run, search: false), run),
        };

    protected override void Run(FitSection section, StudyRun run, TaskResult result)
    {
        var report = Fit(section, run, search: true);
        result.Model = Assumed(report, run);
        report.AddTo(result, run.Diagnostics);
    }

    private static AssumedModel Assumed(FitReport report, StudyRun run) =>
        AssumedModel.Bind(report.BestModelNode, run.Study.NewBinder(), run.Frame);

    private static FitReport Fit(FitSection section, StudyRun run, bool search)
    {
        var stated = run.Study.Get<ModelSection>();
        var candidates = section.Candidates ?? [CorrelationOf(stated)];
        var data = FitInput.Read(section, stated ?? new(candidates[0]), run);
        var fitted = ModelFit.Of(data, candidates, section.Method, search, run.Options.Cancellation);
        var report = new FitReport(fitted, section, stated?.Variance?.Value);
        if (fitted.Fits.Count == 0)
        {
            throw new InputException([.. report.Failures]);
        }

        foreach (var failure in report.Failures)
        {
            run.Diagnostics.Warn(failure.ToString());
        }

        return report;
    }

    private static Configured<ICorrelationModel> CorrelationOf(ModelSection? model) =>
        model is { Correlation.Id: not StandardIds.Correlation }
            ? model.Correlation
            : throw new InputException(
                "`fit` needs `candidates`, the correlation models to try, such as [exponential, spherical] or "
                    + "[ar1, {type: arma, p: 1, q: 1}]."
            );
}
