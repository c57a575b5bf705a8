using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Advise;

internal sealed class AdviseTask : StudyTask<AdviseSection>
{
    public override string Name => "advise";

    public override string Summary => "Rank every installed design, and recommend one.";

    public override string Heading => "Advice";

    public override int Prominence => 0;

    // Every record since the first release says what the variable is.
    public override string? WhyNotRepeated(TaskRecord record) =>
        record.Config[Name]?["variable-is"] is null ? "it was given under the rules of an earlier release" : null;

    protected override void Check(AdviseSection section, StudyRun run) => AdviceInput.Read(section, run);

    protected override void Run(AdviseSection section, StudyRun run, TaskResult result)
    {
        var advice = Advice.Find(AdviceInput.Read(section, run));
        foreach (var warning in new AdviceCautions(advice, run).All())
        {
            run.Diagnostics.Warn(warning);
        }

        var text = new AdviceText(advice);
        result.Answer = text.Answer();
        result.Blocks.AddRange(text.Details().Select(paragraph => new TextBlock(paragraph)));
        PrecisionTable.Add(advice, result);
        AdviceTable.Add(advice, result);
        result.MethodSentences.Add(text.Method());
        result.AddText("recommended.yaml", Recommendation.Of(advice.Choice, advice, run));
        if (advice.Purposive is { } purposive)
        {
            result.AddText("recommended-purposive.yaml", Recommendation.Of(purposive.Choice, advice, run));
        }
    }
}
