using System.Security.Cryptography;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Report;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks;

namespace Sampling.Testing;

/// <summary>Holds a task to what the run folder and <c>verify</c> need of it.</summary>
internal static class TaskChecks
{
    public static void Run(Configured<ITask> task, Setting setting, Findings findings)
    {
        var context = Context(setting) with { Cancellation = findings.Cancellation };
        findings.Claim("an id that can be a section", () => NameFault(task.Info));
        if (RefusedByCheck(task.Value, context) is { } refusal)
        {
            findings.Claim("a check that refuses only what cannot run", () =>
                Runs(task.Value, context) ? $"Run accepts what Check refuses: {refusal.Message}" : null
            );
            throw refusal;
        }

        var output = task.Value.Run(context);
        if (!findings.Claim("a valid output", () => TaskOutputCheck.Flaw(output)))
        {
            return;
        }

        var first = Digests(output);
        findings.Claim("the same output from the same seed", () => Difference(first, Digests(task.Value.Run(context))));
        findings.Claim("the same output on any number of threads", () =>
            Difference(first, Digests(task.Value.Run(context with { Threads = 3 })))
        );
        if (!setting.IsEdge)
        {
            findings.Claim("figures that can be drawn", () => Draw(output));
            findings.Claim("a clear error without a model", () => TryWithoutModel(task.Value, context));
        }
    }

    public static IEnumerable<string> Digests(ITask task, Setting setting)
    {
        task.Check(Context(setting));
        return Digests(task.Run(Context(setting))).Values.Order(StringComparer.Ordinal);
    }

    private static TaskContext Context(Setting setting) =>
        new(setting.Frame, Seed: 1) { Model = setting.Model, NameOf = PluginTask.NameOf };

    private static string? NameFault(ComponentInfo info)
    {
        if (!TaskCatalog.CanName(info.Id, TaskServices.Resolve()))
        {
            return $"'{info.Id}' is not in kebab-case, or is a section of Sampling's own";
        }

        return info.Aliases.Count > 0 ? "a task goes by its id alone, so its aliases would have no effect" : null;
    }

    private static InputException? RefusedByCheck(ITask task, TaskContext context)
    {
        try
        {
            task.Check(context);
            return null;
        }
        catch (InputException refusal)
        {
            return refusal;
        }
    }

    private static bool Runs(ITask task, TaskContext context)
    {
        try
        {
            task.Run(context);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    // In these two, an exception other than a refusal escapes, and fails the claim.
    private static string? TryWithoutModel(ITask task, TaskContext context)
    {
        Runs(task, context with { Model = null });
        return null;
    }

    private static string? Draw(TaskOutput output)
    {
        foreach (var figure in output.Blocks.OfType<Reporting.FigureBlock>())
        {
            Plots.Svg(figure, "check");
        }

        return null;
    }

    private static Dictionary<string, string> Digests(TaskOutput output)
    {
        var digests = new Dictionary<string, string> { ["the answer"] = output.Answer };
        foreach (var (name, table) in output.Tables)
        {
            digests[name] = Digest(stream => CsvWriter.Write(stream, table));
        }

        foreach (var (name, write) in output.Files)
        {
            digests[name] = Digest(write);
        }

        return digests;
    }

    private static string Digest(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Convert.ToHexString(SHA256.HashData(stream.ToArray()));
    }

    private static string? Difference(Dictionary<string, string> first, Dictionary<string, string> second)
    {
        var changed = first
            .Keys.Union(second.Keys)
            .FirstOrDefault(name => first.GetValueOrDefault(name) != second.GetValueOrDefault(name));
        return changed is null
            ? null
            : $"{changed} changed, so `verify` would fail. "
                + "Take all randomness from the context's seed, and write no time or path";
    }
}
