using Sampling.Engine;
using Sampling.Engine.Core.Config;

namespace Sampling.Tests.Engine;

/// <summary>Holds the direction of references among the engine's folders, from its compiled code.</summary>
public sealed class LayerTests
{
    private const string Root = "Sampling.Engine";
    private const string Entry = "Entry";

    // A folder may use only those before it.
    private static readonly string[] Core =
    [
        "Files",
        "Config",
        "Plugins",
        "Components",
        "Results",
        "Frames",
        "Models",
        "Outputs",
        "Report",
        "Runs",
        "Auditing",
        "Reference",
    ];

    // Public types keep the namespace that they were released in. These belong with a folder, and the rest are entry
    // points.
    private static readonly Dictionary<string, string> PublicTypes = new()
    {
        ["PluginException"] = "Core.Plugins",
        ["ComponentInfo"] = "Core.Plugins",
        ["SamplingOptions"] = "Core.Plugins",
        ["ComponentRegistry"] = "Core.Components",
        ["TaskResult"] = "Core.Outputs",
        ["RunOptions"] = "Core.Runs",
        ["RunResult"] = "Core.Runs",
        ["Audit"] = "Core.Auditing",
    };

    private static readonly List<Reference> References =
    [
        .. from type in typeof(StudyRunner).Assembly.GetTypes()
        where FolderOf(type) is not null
        from used in CompiledReferences.Of(type)
        where FolderOf(used) is { } folder && folder != FolderOf(type)
        select new Reference(FolderOf(type), FolderOf(used), $"{Outermost(type).Name} uses {used.Name}"),
    ];

    [Fact]
    public void The_references_are_found() =>
        Assert.Contains(new("Tasks.Draw", "Analysis.Drawing", "DrawTask uses SampleDraw"), References);

    [Fact]
    public void No_layer_uses_one_above_it()
    {
        string[] layers = ["Core", "Analysis", "Tasks", Entry];
        int Layer(string folder) => layers.IndexOf(folder.Split('.')[0]);
        Assert.DoesNotContain(References, reference => Layer(reference.From) < 0);
        AssertNone(reference => Layer(reference.To) > Layer(reference.From));
    }

    [Fact]
    public void A_folder_of_the_core_uses_only_those_before_it()
    {
        int Place(string folder) => Core.IndexOf(folder["Core.".Length..]);
        var within = References.FindAll(reference => IsIn("Core", reference.From) && IsIn("Core", reference.To));
        Assert.DoesNotContain(within, reference => Place(reference.From) < 0 || Place(reference.To) < 0);
        AssertNone(reference => within.Contains(reference) && Place(reference.To) > Place(reference.From));
    }

    [Fact]
    public void The_analysis_knows_no_file_run_or_report()
    {
        string[] allowed = ["Core.Config", "Core.Plugins", "Core.Components", "Core.Results"];
        AssertNone(reference =>
            IsIn("Analysis", reference.From) && IsIn("Core", reference.To) && !allowed.Contains(reference.To)
        );
    }

    [Fact]
    public void No_folders_form_a_cycle()
    {
        var uses = References
            .Select(reference => (reference.From, reference.To))
            .Distinct()
            .ToLookup(pair => pair.From, pair => pair.To);
        bool Reaches(string from, string target, HashSet<string> seen) =>
            from == target || (seen.Add(from) && uses[from].Any(next => Reaches(next, target, seen)));
        AssertNone(reference => Reaches(reference.To, reference.From, []));
    }

    private static void AssertNone(Predicate<Reference> isWrong)
    {
        var wrong = References.FindAll(isWrong).DistinctBy(reference => (reference.From, reference.To)).ToList();
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    private static bool IsIn(string layer, string folder) => folder.StartsWith(layer + ".", StringComparison.Ordinal);

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    // A folder's subfolders count with it.
    private static string FolderOf(Type type)
    {
        if (type.Namespace == Root)
        {
            return PublicTypes.GetValueOrDefault(Outermost(type).Name, Entry);
        }

        return IsIn(Root, type.Namespace ?? "") ? string.Join('.', type.Namespace.Split('.').Skip(2).Take(2)) : null;
    }

    private sealed record Reference(string From, string To, string Cause);
}
