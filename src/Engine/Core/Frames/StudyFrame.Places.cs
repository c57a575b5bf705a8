namespace Sampling.Engine.Core.Frames;

internal sealed partial class StudyFrame
{
    /// <summary>Where the frame lies, or null if neither its file nor the config says.</summary>
    public Geography? Geography { get; private init; }

    /// <summary>The frame that the config's <c>frame</c> section gives, before a draw has turned it into another.</summary>
    public StudyFrame Origin
    {
        get => field ?? this;
        private init;
    }

    /// <summary>The file that the units are the rows of; null if they are not.</summary>
    public TableColumns? File { get; private init; }

    /// <summary>The file's row for each unit, or null if the frame is not sorted.</summary>
    private int[]? Order { get; init; }

    /// <summary>A unit's row in the file, from 0.</summary>
    public int RowOf(int unit) => Order?[unit] ?? unit;

    /// <summary>The unit of each row of the file. A row of −1 gives −1.</summary>
    public int[] UnitsOf(int[] rows) => Order is null ? rows : Array.ConvertAll(rows, row => Array.IndexOf(Order, row));

    /// <summary>A place on a unit's shape, if its coordinates lie off it.</summary>
    public Position? SiteOffCentre(int unit) =>
        Geography is { Extent: Extent.Features, Layer: { } layer } ? layer.SiteOf(RowOf(unit)) : null;

    /// <summary>Where a crew would go for each unit.</summary>
    public Func<int, Position> Sites()
    {
        var places = Geography.Places(Frame);
        return unit => SiteOffCentre(unit) ?? places(unit);
    }

    /// <summary>The same units, as the origin of a study, with what is known of where they lie.</summary>
    public StudyFrame Placed(Coordinates? coordinates, Geography geography) =>
        new(new(new AddedColumns(Frame, []), Frame.IdColumn, coordinates), IdName, _rows)
        {
            Order = Order,
            File = File,
            Geography = geography,
        };

    /// <summary>The same units, with further columns.</summary>
    public StudyFrame With(IReadOnlyList<AddedColumn> added)
    {
        TextColumn Cells(AddedColumn column, IReadOnlyList<int> units) =>
            TextColumn.Of(column.Values(units.Count, entry => units[entry]).Select(AddedColumn.Cell));
        TextColumn[] WiderRows(IReadOnlyList<int> units) =>
            [.. _rows(units), .. added.Select(column => Cells(column, units))];

        var wider = new Frame(new AddedColumns(Frame, added), Frame.IdColumn, Frame.Coordinates);
        return new(wider, IdName, WiderRows)
        {
            Order = Order,
            File = File,
            Geography = Geography,
            Origin = Origin,
        };
    }

    /// <summary>A frame of other units in the same place.</summary>
    public StudyFrame Derive(Frame frame, string idName, Func<IReadOnlyList<int>, TextColumn[]> rows) =>
        new(frame, idName, rows) { Geography = Geography, Origin = Origin };
}
