namespace Sampling.Composite;

/// <summary>A division of cells into boxes: none, or one cut in a column with further cuts on either side.</summary>
/// <param name="Column">The column.</param>
/// <param name="Level">The highest level on the lower side.</param>
/// <param name="Lower">The cuts on the lower side; null where there is no cut.</param>
/// <param name="Upper">The cuts on the upper side.</param>
internal sealed record Cut(int Column, int Level, Cut? Lower, Cut? Upper)
{
    public static Cut None { get; } = new(0, 0, null, null);

    /// <summary>The number of boxes.</summary>
    public int Strata { get; } = Lower is null ? 1 : Lower.Strata + Upper!.Strata;

    /// <summary>The box of a cell, counted from the lowest.</summary>
    public int StratumOf(CellTable cells, int cell)
    {
        var stratum = 0;
        for (var cut = this; cut.Lower is not null; )
        {
            var isUpper = cells.Levels[cut.Column][cell] > cut.Level;
            stratum += isUpper ? cut.Lower.Strata : 0;
            cut = isUpper ? cut.Upper! : cut.Lower;
        }

        return stratum;
    }

    /// <summary>These cuts, with further ones in one box.</summary>
    public Cut Within(int stratum, Cut further)
    {
        if (Lower is null)
        {
            return further;
        }

        return stratum < Lower.Strata
            ? new(Column, Level, Lower.Within(stratum, further), Upper)
            : new(Column, Level, Lower, Upper!.Within(stratum - Lower.Strata, further));
    }

    /// <summary>These cuts without the one above a box, and without all that lie on either side of that one.</summary>
    public Cut Without(int stratum)
    {
        if (Lower is null || stratum == Lower.Strata - 1)
        {
            return None;
        }

        return stratum < Lower.Strata
            ? new(Column, Level, Lower.Without(stratum), Upper)
            : new(Column, Level, Lower, Upper!.Without(stratum - Lower.Strata));
    }
}
