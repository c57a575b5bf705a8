using System.IO.Compression;

namespace Sampling.Tests.Host;

public sealed class InstallTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Store => _scratch.PathOf("home/plugins");

    public void Dispose() => _scratch.Dispose();

    private Outcome Sampling(params string[] args) => Scratch.Finish(_scratch.Program(args));

    private string Package(params string[] extraEntries)
    {
        var path = _scratch.PathOf($"{Guid.NewGuid()}.nupkg");
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        Array.ForEach(Directory.GetFiles(Repository.Built("Test.Older")), file =>
            archive.CreateEntryFromFile(file, $"lib/net10.0/{Path.GetFileName(file)}")
        );
        Array.ForEach(extraEntries, name => archive.CreateEntry(name));
        return path;
    }

    [Fact]
    public void A_plugin_is_added_from_a_folder_or_a_package_and_removed()
    {
        Sampling("plugin", "add", Repository.Built("Test.Older")).Ends(0, "Installed Test.Older 1.2.0");
        Sampling("plugin", "add", Package("Test.Older.nuspec")).Ends(0, "Replaced Test.Older 1.2.0 with 1.2.0");
        Sampling("plugin", "list").Ends(0, "Test.Older", "Sampling.Spatial");
        Sampling("draw", _scratch.Write("s.yaml", "frame: {units: 9}\ndraw: {n: 2, design: twin}")).Succeeds();
        Sampling("schema").Ends(0, "Test.Older/twin");
        Sampling("plugin", "remove", "..").IsRefused("no plugin '..'");
        Sampling("plugin", "remove", "Test.Older").Succeeds();
        Assert.Empty(Directory.GetFileSystemEntries(Store));
    }

    [Fact]
    public void Adding_a_plugin_warns_of_an_id_that_another_has()
    {
        _scratch.Install("Test.Older", to: "home/plugins");
        Sampling("plugin", "add", Repository.Built("Test.Newer"))
            .Ends(
                0,
                "Installed Test.Newer 2.0.0-beta.2 in",
                "warning: the plugin 'Test.Older' also has the design 'twin'",
                "'Test.Newer/twin' or 'Test.Older/twin'"
            );
    }

    [Theory]
    [InlineData("lib/net10.0/../../../escaped.txt")]
    [InlineData("lib/net10.0/..%2F..%2F..%2Fescaped.txt")]
    [InlineData("..\\escaped.txt")]
    public void A_package_with_a_path_that_leaves_its_folder_installs_nothing(string entry)
    {
        Sampling("plugin", "add", Package(entry)).IsRefused("would leave");
        Assert.Empty(Directory.GetFileSystemEntries(Store));
        Assert.Empty(Directory.GetFiles(_scratch.Folder, "escaped.txt", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_broken_update_leaves_the_installed_version()
    {
        var folder = _scratch.Install("Test.Older", to: "source");
        Sampling("plugin", "add", folder).Succeeds();
        File.Delete(Path.Combine(folder, "YamlDotNet.dll"));
        Sampling("plugin", "add", folder).IsRefused("needs YamlDotNet.dll", "Nothing was installed");
        Sampling("plugin", "add", _scratch.Write("x.nupkg", "not a package")).IsRefused("not a sound .nupkg");
        Assert.True(File.Exists(Path.Combine(Assert.Single(Directory.GetFileSystemEntries(Store)), "YamlDotNet.dll")));
    }

    [Fact]
    public void A_new_project_overwrites_nothing_and_needs_a_sound_name()
    {
        string[] command = ["plugin", "new", "Acme.Designs", "--out", _scratch.PathOf("p")];
        Scratch.Command(command).Ends(0, "'acme-designs'");
        Assert.Contains(
            "design: acme-designs",
            File.ReadAllText(_scratch.PathOf("p/study.yaml")),
            StringComparison.Ordinal
        );
        Scratch.Command(command).IsRefused("already there");
        Scratch.Command("plugin", "new", "../x", "--out", _scratch.PathOf("q")).IsRefused("cannot name a plugin");
        Scratch.Command([.. command, "--kind", "estimatr"]).IsRefused("Did you mean 'estimator'?");
    }
}
