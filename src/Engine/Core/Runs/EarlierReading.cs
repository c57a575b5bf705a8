using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine.Core.Runs;

/// <summary>
/// A sample belongs with its frame as that was read at the draw, even if the reading has since been corrected: strata
/// that were merged then have the probabilities of one stratum.
/// </summary>
internal static class EarlierReading
{
    /// <summary>The frame's file as a recorded task read it; null if that makes no difference.</summary>
    public static ITable? Of(Study study, TaskRecord? record, ITable present, IDiagnostics diagnostics)
    {
        if (record is null)
        {
            return null;
        }

        var recorded = new RecordedStudy(record, study);
        if (
            study.Get<FrameSection>() is not { Path: { } path, Format: { } now }
            || recorded.Section<FrameSection>("frame") is not { Format: { } then }
            || recorded.Changes("frame").Any(change => !change.IsWithin("frame.path"))
            || JsonChanges.Between("frame", then.Resolved, now.Resolved).FirstOrDefault() is not { } correction
        )
        {
            return null;
        }

        var file = new TableSection(path, then);
        var table = file.Open(IDiagnostics.None);
        if (Places.At(file.Name, () => AreAlike(table, present)))
        {
            return null;
        }

        diagnostics.Warn(
            $"{file.Name} is read as it was at the `{record.Name}`, before a correction ({correction}), since the sample "
                + "belongs with that reading. Some of its cells or columns are read differently today: check any that you use."
        );
        return table;
    }

    private static bool AreAlike(ITable one, ITable other)
    {
        if (!one.Columns.SequenceEqual(other.Columns))
        {
            return false;
        }

        int[] columns = [.. Enumerable.Range(0, one.Columns.Count)];
        using var first = one.Read(columns);
        using var second = other.Read(columns);
        while (first.MoveNext())
        {
            if (
                !second.MoveNext()
                || !Array.TrueForAll(columns, column => first.Text(column).SequenceEqual(second.Text(column)))
            )
            {
                return false;
            }
        }

        return !second.MoveNext();
    }
}
