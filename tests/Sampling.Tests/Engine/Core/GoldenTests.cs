using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sampling.Engine;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Tests.Engine.Core;

/// <summary>
/// What a release has drawn and written, every later one must draw and open. The files under tests/golden only ever
/// grow.
/// </summary>
[Trait("Category", "Golden")]
public sealed class GoldenTests : IDisposable
{
    private const string ByCopper = "probabilities: {type: pps, size: copper}";
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "golden"),
        Samples = Path.Combine(Folder, "samples.json");

    private static readonly string[] WithOptions =
    [
        "list {type: optimal, estimator: blup}",
        "sites {type: optimal, estimator: blup}",
        "sites {type: largest, size: copper}",
        "sites {type: stratified, by: soil, within: scps}",
        "sites {type: cluster, by: [soil, ffreq], clusters: 3, within: srs}",
        $"sites {{type: scps, weights: gaussian, order: random, {ByCopper}}}",
        $"sites {{type: cube, balance: [dist, elev], {ByCopper}}}",
        $"sites {{type: local-cube, balance: [dist, elev], {ByCopper}}}",
        .. "poisson sequential-poisson pareto sampford conditional-poisson brewer systematic-pps chromy pps-with-replacement correlated-poisson scps lcps lpm1 lpm2 grts"
            .Split(' ')
            .Select(id => $"sites {{type: {id}, {ByCopper}}}"),
        "grid scps",
        "grid lpm1",
        "grid lpm2",
        "grid grts",
        "grid {type: cube, balance: [dist]}",
        "grid {type: local-cube, balance: [dist]}",
        "series {type: mukerjee-sengupta, effort: 0.02}",
        "square {type: mukerjee-sengupta, effort: 0.02}",
        "square {type: optimal, method: exchange}",
        "globe scps",
        "globe lpm2",
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private static IEnumerable<ComponentInfo> Designs =>
        Bundled.Registry.Components.Where(info => info.Kind == "design");

    private static string Draw(string pinned, int threads) =>
        PinnedSamples.Draw(pinned, Bundled.Registry, Repository.Data(""), threads);

    private static Dictionary<string, string> Pinned() =>
        JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(Samples));

    [Fact]
    public void Every_design_has_a_pinned_sample()
    {
        var pinned = Pinned();
        var cases = Designs
            .Where(info => info.Id != "stratified" && info.Options?.Options.Any(key => key.IsRequired) != true)
            .Select(info => $"list {info.Id}")
            .Concat(WithOptions)
            .ToList();
        if (Generated.Updating)
        {
            cases.Except(pinned.Keys).ToList().ForEach(added => pinned[added] = Draw(added, 1));
            File.WriteAllText(Samples, Manifest.JsonText(JsonSerializer.SerializeToNode(pinned)));
        }

        Assert.Empty(cases.Except(pinned.Keys));
        Assert.All(Designs, info =>
            Assert.Contains(pinned.Keys, key =>
                key.EndsWith($" {info.Id}", StringComparison.Ordinal)
                || key.Contains($" {{type: {info.Id},", StringComparison.Ordinal)
            )
        );
    }

    [Theory]
    [InlineData(1, "en-US")]
    [InlineData(2, "de-DE")]
    public void A_seeded_config_draws_its_pinned_sample(int threads, string culture)
    {
        // A machine without locale data still gets the decimal comma.
        var installed = CultureInfo
            .GetCultures(CultureTypes.SpecificCultures)
            .FirstOrDefault(known => known.Name == culture);
        CultureInfo.CurrentCulture = installed
            ?? new("") { NumberFormat = { NumberDecimalSeparator = culture == "de-DE" ? "," : "." } };
        Assert.Equal(culture == "de-DE" ? "0,5" : "0.5", 0.5.ToString(CultureInfo.CurrentCulture));
        Assert.All(Pinned(), pinned => Assert.Equal(pinned.Value, Draw(pinned.Key, threads)));
    }

    [Theory]
    [InlineData("DOTNET_EnableHWIntrinsic", "1")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("LC_ALL", "de_DE.UTF-8")]
    public void Every_stored_run_folder_opens_verifies_and_takes_a_further_task(string variable, string value) =>
        Assert.All(Directory.GetDirectories(Folder, "format-*"), stored =>
        {
            var name = Path.GetFileName(stored);
            foreach (var file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
            {
                _scratch.Write(Path.Combine(name, Path.GetRelativePath(stored, file)), File.ReadAllBytes(file));
            }

            Outcome Run(params string[] args)
            {
                var start = _scratch.Program(args);
                start.Environment[variable] = value;
                return Scratch.Finish(start);
            }

            Run("verify", $"{name}/results").Ends(0, "gives the recorded sample.csv again");
            Run("estimate", $"{name}/study.yaml", "--out", $"{name}/results", "--set", "estimate.level=0.9")
                .Ends(0, "90% interval");
        });

    [Fact]
    public void There_is_a_stored_run_folder_for_every_format_version() =>
        Assert.All(Enumerable.Range(1, Manifest.FormatVersion), version =>
            Assert.Equal(
                version,
                (int)
                    JsonNode.Parse(
                        File.ReadAllText(Path.Combine(Folder, $"format-{version}", "results", Manifest.FileName))
                    )["format_version"]
            )
        );
}
