using System.Globalization;

namespace Sampling.Engine.Core.Config;

/// <summary>Applies <c>--set draw.n=80</c> to a config's nodes.</summary>
internal static class Overrides
{
    public static Node Apply(Node root, string setting)
    {
        var place = $"--set {setting}";
        var sign = setting.IndexOf('=');
        var keys = setting[..Math.Max(0, sign)].Split('.', StringSplitOptions.TrimEntries);
        return keys.Contains("") || keys.Length > YamlReader.DeepestNesting
            ? throw new InputException("write a setting as key=value, such as draw.n=80.", place)
            : Set(root, keys, YamlReader.Parse(setting[(sign + 1)..], _ => place), place);
    }

    // Nodes are copied along the path, since an alias may share them with another part of the config.
    private static Node Set(Node? node, ReadOnlySpan<string> keys, Node value, string place)
    {
        if (keys.IsEmpty)
        {
            return value;
        }

        var key = keys[0];
        if (node is ListNode list)
        {
            if (
                !int.TryParse(key, CultureInfo.InvariantCulture, out var index)
                || index < 0
                || index >= list.Items.Count
            )
            {
                throw new InputException(
                    $"'{key}' is not a position in this list. Give a number from 0 to {list.Items.Count - 1}.",
                    place
                );
            }

            return list with
            {
                Items = new(list.Items) { [index] = Set(list.Items[index], keys[1..], value, place) },
            };
        }

        // A bare id stands for {type: id}, so that an option can be added to it.
        var map =
            node as MapNode
            ?? new(node is null or { IsNull: true } ? [] : [new("type", node.Place, node)], node?.Place ?? place);
        var entries = new List<Entry>(map.Entries);
        var at = entries.FindIndex(entry => entry.Key == key);
        if (at < 0)
        {
            entries.Add(new(key, place, Set(null, keys[1..], value, place)));
        }
        else
        {
            entries[at] = entries[at] with
            {
                Value = Set(entries[at].Value, keys[1..], value, place),
                Place = keys.Length == 1 ? place : entries[at].Place,
            };
        }

        return map with
        {
            Entries = entries,
        };
    }
}
