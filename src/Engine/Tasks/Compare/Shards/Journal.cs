using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Tasks.Compare.Shards;

/// <summary>
/// The finished work of a comparison, appended to a file as it goes on, so that a stopped run resumes and a shard can
/// be merged. Thread-safe.
/// </summary>
/// <remarks>
/// A line is a checksum and a JSON entry: the header, a trial's plan or a block's tally. A run that ends within a
/// second never opens the file.
/// </remarks>
internal sealed class Journal(string path, ShardHeader header) : IDisposable
{
    private const int ChecksumLength = 16;
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private readonly List<JournalEntry> _waiting = [new() { Header = header }];
    private FileStream? _file;
    private Timer? _timer;
    private Exception? _fault;

    /// <summary>The header of a file, or null if there is no such file or it starts with none.</summary>
    public static ShardHeader? HeaderOf(string path) =>
        File.Exists(path) ? File.ReadLines(path).Select(Parse).FirstOrDefault()?.Header : null;

    /// <summary>The entries of a file, with null for each damaged line.</summary>
    public static IEnumerable<JournalEntry?> Read(string path) =>
        File.ReadLines(path).Where(line => line.Length > 0).Select(Parse);

    /// <summary>
    /// Takes in the work that an earlier run saved, and gives a note for the user if there was any. A line that a crash
    /// tore is simply done again.
    /// </summary>
    public string? Resume(IReadOnlyList<Trial> trials)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        Open().Position = 0;
        using var reader = new StreamReader(_file!, leaveOpen: true);
        if (
            (
                Parse(reader.ReadLine() ?? "")?.Header is { } earlier
                    ? header.DifferenceFrom(earlier)
                    : "its file is damaged"
            ) is
            { } difference
        )
        {
            _file!.SetLength(0);
            return $"The work of an earlier run cannot be used, since {difference}. Starting afresh.";
        }

        var blocks = 0;
        while (reader.ReadLine() is { } line)
        {
            blocks += Parse(line)?.AddTo(trials) == true ? 1 : 0;
        }

        _waiting.Clear();
        Open().WriteByte((byte)'\n');
        return $"Resuming an earlier run, which finished {Rounding.Count(blocks)} blocks of the work.";
    }

    public void Add(int trial, TrialPlan plan) => Add(new() { Trial = trial, Plan = plan });

    public void Add(int trial, WorkBlock block, Tally tally) =>
        Add(
            new()
            {
                Trial = trial,
                Block = block,
                Tally = tally,
            }
        );

    /// <summary>Writes all that is waiting.</summary>
    public void Save()
    {
        lock (_waiting)
        {
            if (_waiting.Count > 0)
            {
                Write(Open(), _waiting);
                _waiting.Clear();
            }
        }
    }

    /// <summary>
    /// Writes a whole shard in the order of the study, under a name that it takes only when complete.
    /// </summary>
    public static void WriteWhole(string path, ShardHeader header, IReadOnlyList<Trial> trials)
    {
        var entries = trials.SelectMany(
            (trial, index) =>
                header
                    .Shard.Blocks(index, trial.Plan!, header.Layout.Replicates)
                    .Select(block => new JournalEntry
                    {
                        Trial = index,
                        Block = block,
                        Tally = trial.Tallies[block],
                    })
                    .Prepend(new() { Trial = index, Plan = trial.Plan })
        );
        var temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using (var file = File.Create(temporary))
            {
                Write(file, entries.Prepend(new() { Header = header }));
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Deletes the file, once its work is safe elsewhere.</summary>
    public void Discard()
    {
        Dispose();
        if (_file is not null)
        {
            File.Delete(path);
        }
    }

    public void Dispose()
    {
        lock (_waiting)
        {
            _waiting.Clear();
            _timer?.Dispose();
            _file?.Dispose();
        }
    }

    private static string Checksum(string json) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)))[..ChecksumLength];

    private static JournalEntry? Parse(string line)
    {
        if (line.Length <= ChecksumLength)
        {
            return null;
        }

        var json = line[(ChecksumLength + 1)..];
        try
        {
            return line.StartsWith(Checksum(json), StringComparison.Ordinal)
                ? JsonSerializer.Deserialize(json, JournalJson.Default.JournalEntry)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static void Write(FileStream file, IEnumerable<JournalEntry> entries)
    {
        foreach (var json in entries.Select(entry => JsonSerializer.Serialize(entry, JournalJson.Default.JournalEntry)))
        {
            file.Write(Encoding.UTF8.GetBytes($"{Checksum(json)} {json}\n"));
        }

        file.Flush();
    }

    private void Add(JournalEntry entry)
    {
        lock (_waiting)
        {
            if (_fault is not null)
            {
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(_fault);
            }

            _waiting.Add(entry);
            _timer ??= new(_ => SaveInBackground(), null, Pause, Pause);
        }
    }

    private void SaveInBackground()
    {
        try
        {
            Save();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            _fault = exception;
        }
    }

    // The file is held exclusively, so two runs of one shard never write into each other's lines.
    private FileStream Open()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            _file ??= new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new IOException(
                $"another run is working on this shard, in {FilePaths.Shown(path)}. Wait for it, or stop it."
            );
        }

        _file.Seek(0, SeekOrigin.End);
        return _file;
    }
}

/// <summary>One line of a journal.</summary>
internal sealed record JournalEntry
{
    public ShardHeader? Header { get; init; }

    public int Trial { get; init; }

    public TrialPlan? Plan { get; init; }

    public WorkBlock? Block { get; init; }

    public Tally? Tally { get; init; }

    /// <summary>Puts the plan or the tally in its trial, and says whether it was a new tally.</summary>
    public bool AddTo(IReadOnlyList<Trial> trials)
    {
        trials[Trial].Plan ??= Plan;
        return Block is not null && Tally is not null && trials[Trial].Tallies.TryAdd(Block, Tally);
    }
}

[JsonSerializable(typeof(JournalEntry))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UseStringEnumConverter = true
)]
internal sealed partial class JournalJson : JsonSerializerContext;
