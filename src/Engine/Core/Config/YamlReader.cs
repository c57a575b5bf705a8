using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sampling.Engine.Core.Config;

/// <summary>
/// Turns YAML or JSON into nodes that know their lines, within limits that keep a hostile file cheap.
/// </summary>
internal sealed class YamlReader
{
    public const int LargestFile = 4 << 20;
    public const int DeepestNesting = 64;
    public const int MostValues = 500_000;

    private readonly Dictionary<AnchorName, (Node Node, int Values, int Height)> _anchors = [];
    private readonly List<Problem> _problems;
    private readonly Parser _parser;
    private readonly Func<long, string?> _place;
    private int _values,
        _deepest;

    private YamlReader(string text, Func<long, string?> place, List<Problem> problems) =>
        (_parser, _place, _problems) = (new(new StringReader(text)), place, problems);

    /// <summary>
    /// The text of a config, in UTF-8, in UTF-16 or UTF-32 with a byte-order mark, or else in Windows-1252.
    /// </summary>
    public static string ReadText(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path) ? "this is a folder. Give the config file in it." : "there is no such file.",
                path
            );
        }

        using var file = File.OpenRead(path);
        var bytes = new byte[
            file.CanSeek && file.Length > 0 ? Math.Min(file.Length, LargestFile) + 1 : LargestFile + 1
        ];
        var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > LargestFile)
        {
            throw new InputException(
                $"a config may be at most {LargestFile >> 20} MB. Put long lists of values in the frame.",
                path
            );
        }

        var encoding = System.Text.Unicode.Utf8.IsValid(bytes.AsSpan(0, length))
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), encoding);
        return reader.ReadToEnd();
    }

    /// <param name="text">One document.</param>
    /// <param name="place">Names the place of a line.</param>
    /// <param name="problems">Takes the mistakes after which reading can go on. Without it, they are thrown.</param>
    public static Node Parse(string text, Func<long, string?> place, List<Problem>? problems = null)
    {
        var reader = new YamlReader(text, place, problems ?? []);
        try
        {
            RefuseDeepBrackets(text, place);
            var root = reader.ReadDocument();
            return problems is null && reader._problems.Count > 0 ? throw new InputException(reader._problems) : root;
        }
        catch (Exception error)
            when (error
                    is YamlException
                        or InvalidOperationException
                        or ArgumentException
                        or FormatException
                        or OverflowException
            )
        {
            var lines = text.ReplaceLineEndings("\n").Split('\n');
            var line = (int)((error as YamlException)?.Start.Line ?? reader._parser.Current?.End.Line ?? 1);
            var tabbed = Array.FindIndex(lines, row =>
                row.TrimStart(' ') is ['\t', ..] && row.Trim() is not ("" or ['#', ..])
            );
            throw tabbed >= 0 && text.TrimStart() is not ['{', ..]
                ? new InputException("this line is indented with a tab. YAML needs spaces.", place(tabbed + 1))
                : new InputException(
                    $"this is not valid YAML. {Explain(error, lines.ElementAtOrDefault(line - 1) ?? "")}",
                    place(line)
                );
        }
    }

    private static string Explain(Exception error, string line)
    {
        if (error is not YamlException)
        {
            return "Check the brackets and quotes.";
        }

        var quoted = line.Split('"').Where((_, index) => index % 2 == 1);
        return error is SyntaxErrorException && quoted.Any(text => text.Contains('\\'))
            ? "A backslash in double quotes starts an escape. Put a Windows path in single quotes."
            : error.Message;
    }

    // The scanner takes quadratic time over a long run of opening brackets before it yields the first event.
    private static void RefuseDeepBrackets(string text, Func<long, string?> place)
    {
        int depth = 0,
            line = 1;
        foreach (var letter in text)
        {
            line += letter == '\n' ? 1 : 0;
            depth = letter switch
            {
                '[' or '{' => depth + 1,
                ']' or '}' => Math.Max(0, depth - 1),
                _ => depth,
            };
            if (depth > 16 * DeepestNesting)
            {
                throw TooDeep(place(line));
            }
        }
    }

    private static InputException TooDeep(string? place) =>
        new($"a config may nest at most {DeepestNesting} levels deep.", place);

    /// <summary>The maps that a merge key names, or null if it names anything else.</summary>
    private static List<MapNode>? MapsToMerge(Node value)
    {
        var items = value is ListNode list ? list.Items : [value];
        return items.TrueForAll(item => item is MapNode) ? [.. items.Cast<MapNode>()] : null;
    }

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            return new ScalarNode("", _place(1));
        }

        var root = Read(0);
        _parser.Consume<DocumentEnd>();
        return _parser.TryConsume<DocumentStart>(out var second) && !Read(0).IsNull
            ? throw new InputException(
                "a second YAML document starts here. A config holds one.",
                _place(second.Start.Line)
            )
            : root;
    }

    private Node Read(int depth)
    {
        var next = _parser.Consume<ParsingEvent>();
        var place = _place(next.Start.Line);
        if (next is AnchorAlias alias)
        {
            var known = _anchors.TryGetValue(alias.Value, out var found)
                ? found
                : throw new InputException($"the alias *{alias.Value} has no anchor before it.", place);
            Count(known.Values, depth + known.Height, place);
            return known.Node;
        }

        var (valuesBefore, deepestBefore) = (_values, _deepest);
        _deepest = 0;
        Count(1, depth, place);
        if (
            next is NodeEvent { Tag: { IsEmpty: false, IsNonSpecific: false } tag }
            && !tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal)
        )
        {
            _problems.Add(new($"the tag '{tag}' has no meaning here: a config is plain data.", place));
        }

        Node node = next switch
        {
            Scalar scalar => new ScalarNode(scalar.Value, place, scalar.Style != ScalarStyle.Plain),
            SequenceStart => ReadList(depth, place),
            MappingStart => ReadMap(depth, place),
            _ => throw new YamlException(next.Start, next.End, "A value is missing."),
        };
        if (next is NodeEvent { Anchor: { IsEmpty: false } anchor })
        {
            _anchors[anchor] = (node, _values - valuesBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private void Count(int values, int depth, string? place)
    {
        (_values, _deepest) = (_values + values, Math.Max(_deepest, depth));
        if (depth > DeepestNesting)
        {
            throw TooDeep(place);
        }

        if (_values > MostValues)
        {
            throw new InputException(
                $"a config may hold at most {MostValues} values, once its aliases are expanded.",
                place
            );
        }
    }

    private ListNode ReadList(int depth, string? place)
    {
        var list = new ListNode([], place);
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            list.Items.Add(Read(depth + 1));
        }

        return list;
    }

    private MapNode ReadMap(int depth, string? place)
    {
        var entries = new OrderedDictionary<string, Entry>();
        var merged = new List<Entry>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Node key = Read(depth + 1),
                value = Read(depth + 1);
            if (key is not ScalarNode name)
            {
                _problems.Add(new("a key must be a plain name.", key.Place));
            }
            else if (name is { Text: "<<", IsQuoted: false } && MapsToMerge(value) is { } sources)
            {
                merged.AddRange(sources.SelectMany(source => source.Entries));
            }
            else if (!entries.TryAdd(name.Text, new(name.Text, name.Place, value)))
            {
                _problems.Add(
                    new(
                        $"the key '{name.Text}' is given twice; the first is at {entries[name.Text].Place}. Keep one.",
                        name.Place
                    )
                );
            }
        }

        merged.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new([.. entries.Values], place);
    }
}
