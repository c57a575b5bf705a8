using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Turns an <c>estimate</c> section and the field values of a sample into calls on the analysis.</summary>
internal sealed class Tabulation
{
    private const int MostEstimates = 2_000_000;
    private const int LargeFrame = 100_000;

    private readonly EstimateSection _section;
    private readonly FieldSample _field;
    private readonly EstimationPlan _plan;
    private readonly ResponsePatterns _patterns = new();
    private readonly QuestionReader _reader;
    private readonly Weigher _weigher;
    private readonly List<Domain> _domains = [Domain.Whole];
    private readonly Inference _inference;

    public Tabulation(EstimateSection section, StudyRun run, FieldSample field, Dispositions dispositions)
    {
        _section = section;
        _field = field;
        _plan = EstimatePlanner.Plan(section, run, field);
        if (run.Options.Threads > 1 && field.Frame.Count >= LargeFrame && !run.IsValidating)
        {
            _plan.Anticipate();
        }

        _reader = new(section, field.Observations, dispositions, _patterns, run.Diagnostics);
        _weigher = new(section, run, field, _plan, dispositions);
        _inference = new(section.Interval.Value, new StudentLevel(section.Level))
        {
            Parallel = new()
            {
                MaxDegreeOfParallelism = run.Options.Threads,
                CancellationToken = run.Options.Cancellation,
            },
        };
        var domains = new Domains(field, dispositions, section.Rules, run.Diagnostics);
        foreach (var (columns, place) in section.AllBreakdowns)
        {
            _domains.AddRange(Places.At(place, () => domains.By(columns)));
        }
    }

    /// <summary>Finds the mistakes that show without estimating. Before a draw, the sample is empty.</summary>
    public void Check()
    {
        var observations = _field.Observations;
        Places.At(_section.Variables.Place, () =>
            _section.Variables.Value.Select(variable => observations.Measured(variable.Name)).ToList()
        );
        foreach (var statistic in _section.Statistics)
        {
            statistic.Use(component => component.Columns.Select(observations.Noted).ToList());
        }

        _section.LabelColumns.ToList().ForEach(name => observations.Known(name));
        if (observations.Count > 0)
        {
            Pairs();
            foreach (var question in _reader.ReadAll().DistinctBy(question => question.Response))
            {
                Weigh(question.Response, question.Section);
            }
        }
    }

    public Tables Estimate()
    {
        var pairs = Pairs();
        var tables = new Tables { Questions = _reader.ReadAll() };
        List<Request> requests = [.. tables.Questions.SelectMany(Requests)];
        var ofUnits = _patterns.OfUnits([.. tables.Questions.Select(question => question.Response)]);
        var byPattern = requests.ToLookup(request => request.Question.Response);

        // One set of weights at a time, so that memory does not grow with the variables.
        foreach (
            var pattern in tables
                .Questions.Select(question => question.Response)
                .Concat(byPattern.Select(group => group.Key))
                .Append(ofUnits)
                .Distinct()
        )
        {
            List<Request> own = [.. byPattern[pattern]];
            var (respondents, weights) = Weigh(
                pattern,
                (own.FirstOrDefault()?.Question ?? tables.Questions[0]).Section
            );
            var results = respondents.Estimate(_inference, own.ConvertAll(request => request.Cell));
            for (var place = 0; place < own.Count; place++)
            {
                own[place].Row = WithCautions(own[place], results[place], respondents, tables);
            }

            foreach (var pair in pairs)
            {
                tables.Differences.AddRange(Subtract(respondents, own, pair));
            }

            foreach (var question in tables.Questions.Where(question => question.Response == pattern))
            {
                AddExtras(question, respondents, tables);
                if (pattern != ofUnits && weights is not null)
                {
                    tables.OwnWeights[question] = weights;
                }
            }

            if (pattern == ofUnits)
            {
                tables.UnitWeights = weights;
                tables.Export = _section.Export is { Count: > 0 }
                    ? new(respondents.Weighted, _inference.Parallel)
                    : null;
            }
        }

        tables.Rows.AddRange(requests.Select(request => request.Row!));
        return tables;
    }

    private List<(Domain First, Domain Second)> Pairs() =>
        _section.Differences is { } listed
            ? Places.At(listed.Place, () =>
                listed.Value.Select(difference => Domains.Find(difference, _domains)).ToList()
            )
            : [];

    private (Respondents Respondents, WeightHistory? History) Weigh(ResponsePattern pattern, VariableSection variable)
    {
        var weighed = _weigher.Weigh(pattern, variable.Name);
        return weighed.Respondents.Unadjusted() is [_, ..] rows ? throw _reader.NotAdjusted(variable, rows) : weighed;
    }

    private List<Request> Requests(Question question)
    {
        if (question.IsRestricted && (_plan.IsPredictive || _plan.Variance.IsModelBased))
        {
            throw new InputException(
                $"'{question.Section.Shown}' applies to only some units, and a model cannot tell which of the unsampled ones "
                    + "those are. Use a design-based estimator, or a frame of just those units."
            );
        }

        var statistics = _section.Statistics.SelectMany(statistic => Members(statistic, question)).ToList();
        if (statistics.Count == 0)
        {
            throw new InputException(
                $"'{question.Section.Name}' holds labels, which have no quantile or distribution function. Add `mean` to the `statistics`.",
                _section.Variables.Place
            );
        }

        // A domain that the question does not apply to at all has no row.
        var domains = _domains.FindAll(domain => domain.Rows is null or [] || question.Within(domain).Rows!.Length > 0);
        var levels = question.Values.Variables.Count;
        if ((long)levels * domains.Count * statistics.Count > MostEstimates)
        {
            throw new InputException(
                $"'{question.Section.Shown}' would have over {Rounding.Count(MostEstimates)} estimates, which is the limit. Use fewer domains.",
                _section.By?.Place
            );
        }

        List<Request> requests = [];
        for (var level = 0; level < levels; level++)
        {
            foreach (var domain in domains)
            {
                foreach (var (statistic, asked) in statistics)
                {
                    requests.Add(
                        new(asked, new(statistic, asked.Values.Variables[level], asked.Within(domain)), domain)
                    );
                }
            }
        }

        return requests;
    }

    private IEnumerable<Member> Members(Configured<IStatistic> statistic, Question question)
    {
        var variable = question.Values.Variables[0];
        var needsOrder =
            statistic.Value.As<IQuantile>() is not null || statistic.Value.As<IDistributionFunction>() is not null;
        if (variable.Level is not null && needsOrder)
        {
            return [];
        }

        var asked = statistic.Value.Columns is [_, ..] others
            ? statistic.Use(_ => _reader.Read(question.Section, others))
            : question;
        var members = statistic.Use(component =>
            component.As<IStatisticFamily>()?.Members(variable.Values.RemoveAll(double.IsNaN)) ?? [component]
        );
        return members.Select(member => new Member(statistic with { Value = member }, asked));
    }

    // Adds the cautions that come from how the values were read, and not from the values themselves.
    private EstimateRow WithCautions(Request request, EstimateRow row, Respondents respondents, Tables tables)
    {
        var (question, cell, _) = request;
        var result = row.Result;
        if (double.IsNaN(result.Value))
        {
            return row;
        }

        if (question.Doubt is { } doubt && !_plan.IsPredictive)
        {
            result = result.With(new(CautionKind.MayNotApply, Subject: doubt.Column));
        }

        if (row.IsTotal && question.Missing > 0 && _section.Missing?.Method == MissingValues.Omit)
        {
            result = result.With(new(CautionKind.OmittedFromTotal));
        }

        if (question.Values.Limits is not { } limits)
        {
            return row with { Result = result };
        }

        double Under(LimitRule rule) =>
            respondents.Value(cell with { Variable = question.Substituted(cell.Variable, rule) });
        var (atZero, atLimit) = (Under(LimitRule.Zero), Under(LimitRule.Limit));
        var reach = Math.Max(Math.Abs(atZero - result.Value), Math.Abs(atLimit - result.Value));
        row = row with
        {
            Result =
                reach > 0 && !(reach <= result.StandardError) ? result.With(new(CautionKind.DetectionLimit)) : result,
        };
        var below = cell.Domain.Rows?.Count(inside => Array.BinarySearch(limits.Rows, inside) >= 0)
            ?? limits.Rows.Length;
        tables.Limits.Add(new(row, below, atZero, atLimit));
        return row;
    }

    private List<EstimateRow> Subtract(Respondents respondents, List<Request> done, (Domain First, Domain Second) pair)
    {
        IEnumerable<Estimated> In(Domain domain) =>
            done.Where(one => ReferenceEquals(one.Domain, domain)).Select(one => new Estimated(one.Cell, one.Row!));
        static (object, object) Series(Estimated one) => (one.Cell.Variable, one.Cell.Statistic.Value);
        return respondents.Subtract(
            _inference,
            [.. In(pair.First).Join(In(pair.Second), Series, Series, (first, second) => (first, second))]
        );
    }

    private void AddExtras(Question question, Respondents respondents, Tables tables)
    {
        if (_section.Predictions)
        {
            tables.Predictions.AddRange(
                question.Values.Variables.SelectMany(variable => Predictions(respondents.Weighted, variable))
            );
        }

        var plotted = _section.Statistics.FirstOrDefault(statistic =>
            statistic.Value.As<IDistributionFunction>() is not null
        );
        if (plotted is not null && question.Values.Variables is [{ Level: null }])
        {
            tables.Curves.AddRange(
                DistributionFigure.Curves(question, _domains, plotted, cells => respondents.Estimate(_inference, cells))
            );
        }
    }

    private static IEnumerable<OutputColumn> Predictions(WeightedSample sample, Variable variable)
    {
        var units = sample.Plan.Context.Frame.Count;
        var predictions = new double[units];
        var errors = new double[units];
        sample
            .Estimator.As<IUnitPredictor>()!
            .Predict(sample.Used, variable.Read(sample.Take(variable.Values)).AsSpan(), predictions, errors);
        yield return OutputColumn.Numbers($"{variable.Name}_prediction", units, unit => predictions[unit]);
        yield return OutputColumn.Numbers($"{variable.Name}_mse", units, unit => errors[unit]);
    }

    /// <param name="Question">What was asked.</param>
    /// <param name="Cell">What to estimate of it.</param>
    /// <param name="Domain">The whole domain, of which the cell's is the part that the question applies to.</param>
    private sealed record Request(Question Question, Cell Cell, Domain Domain)
    {
        /// <summary>Its estimate, once made.</summary>
        public EstimateRow? Row { get; set; }
    }

    private sealed record Member(Configured<IStatistic> Statistic, Question Question);
}
