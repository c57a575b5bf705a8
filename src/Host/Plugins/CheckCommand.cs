using System.CommandLine;
using Sampling.Engine.Core.Plugins;
using Sampling.Testing;

namespace Sampling.Host;

/// <summary><c>plugin check</c>.</summary>
internal sealed class CheckCommand : Command
{
    private const string SecondProcessName = "check-worker";
    private const string Indent = "      ";

    private readonly Session _session;
    private readonly Argument<string> _folder = new("DIR")
    {
        Description = "The output of `dotnet publish`, or a folder of plugins.",
    };
    private readonly Option<string> _report = new("--report")
    {
        Description = "Write a record of the check: as JSON if the name ends in .json, and else as plain text.",
        HelpName = "FILE",
    };

    public CheckCommand(Session session)
        : base("check", "Test the claims of a plugin's components.")
    {
        _session = session;
        Add(_folder);
        Add(_report);
        SetAction(Check);
    }

    private Terminal Terminal => _session.Terminal;

    /// <summary>What the check runs to repeat a plugin's results. It is hidden from the help.</summary>
    public static Command SecondProcessCommand()
    {
        var arguments = new Argument<string[]>("ARGUMENTS")
        {
            Arity = new(2, ArgumentArity.OneOrMore.MaximumNumberOfValues),
        };
        var command = new Command(SecondProcessName) { arguments };
        command.Hidden = true;
        command.SetAction(parsed => SecondProcess.Answer(parsed.GetRequiredValue(arguments)));
        return command;
    }

    private static List<string> Assemblies(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException("there is no such folder.", folder);
        }

        var assemblies = PluginFolders.Assemblies(folder).Order(StringComparer.Ordinal).ToList();
        return assemblies.Count > 0 ? assemblies : throw PluginStore.NoPlugin(folder);
    }

    private static string Summary(List<Verdict> verdicts)
    {
        if (verdicts.Count(verdict => !verdict.Passed) is > 0 and var failed)
        {
            return $"{failed} of {verdicts.Count} components failed.";
        }

        var tested = verdicts.Count(verdict => verdict.Held.Count > 0);
        if (tested < verdicts.Count)
        {
            return $"None of the {tested} tested components breaks its claims. "
                + $"Not tested, for want of checks of their kind: {verdicts.Count - tested}.";
        }

        return tested == 1 ? "The component keeps its claims." : $"All {tested} components keep their claims.";
    }

    private int Check(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(_folder);
        var assemblies = Assemblies(folder);
        var report = parsed.GetValue(_report) is { } path ? new CheckReport(path, folder) : null;
        var all = new List<Verdict>();
        foreach (var assembly in assemblies)
        {
            var plugin = PluginUnderTest.Load(assembly, _session.PluginOptions(parsed));
            var verdicts = new List<Verdict>();
            foreach (
                var verdict in Conformance.Check(
                    plugin,
                    [.. OwnProgram.Command, "plugin", SecondProcessName],
                    Terminal.Cancellation
                )
            )
            {
                Show(verdict);
                verdicts.Add(verdict);
            }

            report?.Add(plugin.Source, verdicts);
            all.AddRange(verdicts);
        }

        Terminal.Line(Summary(all));
        report?.Write(Summary(all));
        return all.TrueForAll(verdict => verdict.Passed) ? ExitCodes.Done : ExitCodes.Failed;
    }

    private void Show(Verdict verdict)
    {
        var name = $"{verdict.Kind} {verdict.Id}";
        Terminal.Line(
            verdict switch
            {
                { Passed: false } => $"FAIL  {name}",
                { Held: [] } => $"skip  {name}",
                _ => $"pass  {name}: {string.Join("; ", verdict.Held.Except([CaseChecks.Runs]))}",
            }
        );
        foreach (var line in verdict.Faults.Concat(verdict.Measures.Select(measure => measure.ToString())))
        {
            Terminal.Line(Indent + line);
        }

        if (verdict is { Passed: true, TakenOnTrust: [_, ..] })
        {
            Terminal.Line($"{Indent}taken on trust: {string.Join("; ", verdict.TakenOnTrust)}.");
        }
    }
}
