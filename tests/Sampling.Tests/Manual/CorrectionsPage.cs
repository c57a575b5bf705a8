using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Tests.Manual;

/// <summary>The page of the keys that bring an old rule back, from the sections and the registry.</summary>
internal static class CorrectionsPage
{
    private const string Introduction = """
        # Corrected defaults

        <!-- Generated from the registry. To rewrite it, run the tests with SAMPLING_UPDATE=1. -->

        Where a default gave a wrong or misleading result, it is corrected, and an unchanged config then prints something else.
        To get the former result, give the key its former value. No correction changes the sample that a seed draws,
        unless the frame's file was misread, its shapes were measured in the wrong unit, or [rounding used to decide the sample](audit.md#another-machine).

        [`verify`](audit.md) needs none of these keys: it repeats a run that predates one with the former value. It accepts a table that has
        gained columns at its end, if the recorded columns agree, and passes over files that the run did not yet write.
        """;

    public static string Of(TaskCatalog tasks)
    {
        var ofSections = tasks
            .Keys.Where(key => tasks[key] is not PluginTask)
            .SelectMany(key => Rows($"`{key}`", "", tasks.TypeOf(key), []));
        var ofComponents = tasks
            .Registry.Components.Where(info => info.Options is not null)
            .SelectMany(info => Rows($"{info.Contract.Words} `{info.Id}`", "", info.Options.Type, []));
        List<string[]> rows = [.. ofSections, .. ofComponents];
        var keys =
            rows.Count == 0
                ? "No default has been corrected."
                : Markdown.Table(["In", "Key", "Default", "Formerly", "Meaning"], rows);
        return $"{Introduction}\n\n{keys}\n";
    }

    private static IEnumerable<string[]> Rows(string owner, string prefix, Type type, ImmutableList<Type> within)
    {
        var shape = ValueShape.Of(type);
        if (shape.Form is ValueForm.List or ValueForm.Located or ValueForm.Map)
        {
            return Rows(owner, prefix, shape.Type, within);
        }

        if (shape.Form != ValueForm.Record || within.Contains(shape.Type))
        {
            return [];
        }

        return RecordShape
            .Of(shape.Type)
            .Options.SelectMany(option =>
                Row(owner, prefix, option)
                    .Concat(Rows(owner, $"{prefix}{option.Key}.", option.Type, within.Add(shape.Type)))
            );
    }

    private static IEnumerable<string[]> Row(string owner, string prefix, RecordKey option)
    {
        if (option.Mark<FormerlyAttribute>() is { } formerly)
        {
            var present = option.Mark<DefaultComponentAttribute>()?.Id ?? Scalars.ToJson(option.Default)?.ToString();
            Assert.True(present is not null, $"{owner}: `{option.Key}` needs a default that a manifest can record.");
            yield return [owner, $"`{prefix}{option.Key}`", $"`{present}`", $"`{formerly.Value}`", option.Summary];
        }
    }
}
