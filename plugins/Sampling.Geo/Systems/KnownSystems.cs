using static System.FormattableString;

namespace Sampling.Geo;

/// <summary>
/// The systems that are known here by their EPSG code alone. A file that carries its definition needs no entry.
/// </summary>
internal static class KnownSystems
{
    private const string Swiss = "+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333";
    private const string Irish = "+proj=tmerc +lat_0=53.5 +lon_0=-8 +k=1.000035 +x_0=200000 +y_0=250000";
    private const string Conus = "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5";
    private const string AustralianAlbers = "+proj=aea +lon_0=132 +lat_1=-18 +lat_2=-36";

    // csharpier-ignore
    private static readonly Grid[] Grids =
    [
        new(3857, 4326, "Pseudo-Mercator", "+proj=webmerc"),
        new(3395, 4326, "World Mercator", "+proj=merc"),
        new(3832, 4326, "PDC Mercator", "+proj=merc +lon_0=150"),
        new(3031, 4326, "Antarctic Polar Stereographic", "+proj=stere +lat_0=-90 +lat_ts=-71"),
        new(3413, 4326, "NSIDC Sea Ice Polar Stereographic North", "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45"),
        new(3995, 4326, "Arctic Polar Stereographic", "+proj=stere +lat_0=90 +lat_ts=71"),
        new(6933, 4326, "NSIDC EASE-Grid 2.0 Global", "+proj=cea +lat_ts=30"),
        new(3035, 4258, "LAEA Europe", "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000"),
        new(3034, 4258, "LCC Europe", "+proj=lcc +lat_0=52 +lon_0=10 +lat_1=35 +lat_2=65 +x_0=4000000 +y_0=2800000"),
        new(3067, 4258, "TM35FIN(E,N)", "+proj=utm +zone=35"),
        new(3763, 4258, "Portugal TM06", "+proj=tmerc +lat_0=39.6682583333333 +lon_0=-8.13310833333333"),
        new(2180, 4258, "Poland CS92", "+proj=tmerc +lon_0=19 +k=0.9993 +x_0=500000 +y_0=-5300000"),
        new(3812, 4258, "Belgian Lambert 2008", "+proj=lcc +lat_0=50.797815 +lon_0=4.35921583333333 +lat_1=49.8333333333333 +lat_2=51.1666666666667 +x_0=649328 +y_0=665262"),
        new(3416, 4258, "Austria Lambert", "+proj=lcc +lat_0=47.5 +lon_0=13.3333333333333 +lat_1=49 +lat_2=46 +x_0=400000 +y_0=400000"),
        new(28992, 4289, "RD New", "+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000"),
        new(27700, 4277, "British National Grid", "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000"),
        new(29902, 4299, "Irish Grid", Irish),
        new(29903, 4300, "Irish Grid", Irish),
        new(2157, 4173, "Irish Transverse Mercator", "+proj=tmerc +lat_0=53.5 +lon_0=-8 +k=0.99982 +x_0=600000 +y_0=750000"),
        new(2154, 4171, "Lambert-93", "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000"),
        new(27572, 4275, "Lambert zone II", "+proj=lcc +lat_0=46.8 +lat_1=46.8 +k=0.99987742 +x_0=600000 +y_0=2200000 +pm=2.33722917"),
        new(31370, 4313, "Belgian Lambert 72", "+proj=lcc +lat_0=90 +lon_0=4.36748666666667 +lat_1=51.1666672333333 +lat_2=49.8333339 +x_0=150000.013 +y_0=5400088.438"),
        new(2056, 4150, "LV95", $"{Swiss} +x_0=2600000 +y_0=1200000"),
        new(21781, 4149, "LV03", $"{Swiss} +x_0=600000 +y_0=200000"),
        new(31287, 4312, "Austria Lambert", "+proj=lcc +lat_0=47.5 +lon_0=13.3333333333333 +lat_1=49 +lat_2=46 +x_0=400000 +y_0=400000"),
        new(3003, 4265, "Italy zone 1", "+proj=tmerc +lon_0=9 +k=0.9996 +x_0=1500000"),
        new(3004, 4265, "Italy zone 2", "+proj=tmerc +lon_0=15 +k=0.9996 +x_0=2520000"),
        new(3006, 4619, "TM", "+proj=utm +zone=33"),
        new(3021, 4124, "2.5 gon V", "+proj=tmerc +lon_0=15.8082777777778 +x_0=1500000"),
        new(2393, 4123, "Finland Uniform Coordinate System", "+proj=tmerc +lon_0=27 +x_0=3500000"),
        new(3301, 4180, "Estonian Coordinate System", "+proj=lcc +lat_0=57.5175539305556 +lon_0=24 +lat_1=59.3333333333333 +lat_2=58 +x_0=500000 +y_0=6375000"),
        new(3059, 4661, "Latvia TM", "+proj=tmerc +lon_0=24 +k=0.9996 +x_0=500000 +y_0=-6000000"),
        new(3346, 4669, "Lithuania TM", "+proj=tmerc +lon_0=24 +k=0.9998 +x_0=500000"),
        new(3057, 4659, "Lambert 1993", "+proj=lcc +lat_0=65 +lon_0=-19 +lat_1=64.25 +lat_2=65.75 +x_0=500000 +y_0=500000"),
        new(5514, 4156, "Krovak East North", "+proj=krovak +lat_0=49.5 +lon_0=24.8333333333333 +alpha=30.2881397527778 +lat_1=78.5 +k=0.9999"),
        new(23700, 4237, "EOV", "+proj=somerc +lat_0=47.1443937222222 +lon_0=19.0485717777778 +k=0.99993 +x_0=650000 +y_0=200000"),
        new(2100, 4121, "Greek Grid", "+proj=tmerc +lon_0=24 +k=0.9996 +x_0=500000"),
        new(5070, 4269, "Conus Albers", Conus),
        new(6350, 6318, "Conus Albers", Conus),
        new(3310, 4269, "California Albers", "+proj=aea +lon_0=-120 +lat_1=34 +lat_2=40.5 +y_0=-4000000"),
        new(3338, 4269, "Alaska Albers", "+proj=aea +lat_0=50 +lon_0=-154 +lat_1=55 +lat_2=65"),
        new(3005, 4269, "BC Albers", "+proj=aea +lat_0=45 +lon_0=-126 +lat_1=50 +lat_2=58.5 +x_0=1000000"),
        new(3347, 4269, "Statistics Canada Lambert", "+proj=lcc +lat_0=63.390675 +lon_0=-91.8666666666667 +lat_1=49 +lat_2=77 +x_0=6200000 +y_0=3000000"),
        new(3978, 4269, "Canada Atlas Lambert", "+proj=lcc +lat_0=49 +lon_0=-95 +lat_1=49 +lat_2=77"),
        new(32198, 4269, "Quebec Lambert", "+proj=lcc +lat_0=44 +lon_0=-68.5 +lat_1=60 +lat_2=46"),
        new(2263, 4269, "New York Long Island (ftUS)", "+proj=lcc +lat_0=40.1666666666667 +lon_0=-74 +lat_1=41.0333333333333 +lat_2=40.6666666666667 +x_0=300000 +units=us-ft"),
        new(2264, 4269, "North Carolina (ftUS)", "+proj=lcc +lat_0=33.75 +lon_0=-79 +lat_1=36.1666666666667 +lat_2=34.3333333333333 +x_0=609601.219202438 +units=us-ft"),
        new(2227, 4269, "California zone 3 (ftUS)", "+proj=lcc +lat_0=36.5 +lon_0=-120.5 +lat_1=38.4333333333333 +lat_2=37.0666666666667 +x_0=2000000.0001016 +y_0=500000.0001016 +units=us-ft"),
        new(2229, 4269, "California zone 5 (ftUS)", "+proj=lcc +lat_0=33.5 +lon_0=-118 +lat_1=35.4666666666667 +lat_2=34.0333333333333 +x_0=2000000.0001016 +y_0=500000.0001016 +units=us-ft"),
        new(6372, 6365, "LCC", "+proj=lcc +lat_0=12 +lon_0=-102 +lat_1=17.5 +lat_2=29.5 +x_0=2500000"),
        new(5880, 4674, "Brazil Polyconic", "+proj=poly +lon_0=-54 +x_0=5000000 +y_0=10000000"),
        new(9377, 4686, "Origen-Nacional", "+proj=tmerc +lat_0=4 +lon_0=-73 +k=0.9992 +x_0=5000000 +y_0=2000000"),
        new(3577, 4283, "Australian Albers", AustralianAlbers),
        new(9473, 7844, "Australian Albers", AustralianAlbers),
        new(3112, 4283, "Geoscience Australia Lambert", "+proj=lcc +lon_0=134 +lat_1=-18 +lat_2=-36"),
        new(2193, 4167, "New Zealand Transverse Mercator 2000", "+proj=tmerc +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000"),
        new(5179, 4737, "Unified CS", "+proj=tmerc +lat_0=38 +lon_0=127.5 +k=0.9996 +x_0=1000000 +y_0=2000000"),
        new(3826, 3824, "TM2 zone 121", "+proj=tmerc +lon_0=121 +k=0.9999 +x_0=250000"),
        new(2326, 4611, "Grid System", "+proj=tmerc +lat_0=22.3121333333333 +lon_0=114.178555555556 +x_0=836694.05 +y_0=819069.8"),
    ];

    // csharpier-ignore
    private static readonly Zones[] UtmZones =
    [
        new(32601, 4326, 1, 60), new(32701, 4326, 1, 60, IsSouth: true), new(25828, 4258, 28, 37), new(26901, 4269, 1, 23),
        new(6330, 6318, 1, 19), new(26701, 4267, 1, 22), new(23028, 4230, 28, 38), new(6707, 6706, 32, 34),
        new(31965, 4674, 11, 22), new(31977, 4674, 17, 25, IsSouth: true), new(6688, 6668, 51, 55), new(3097, 4612, 51, 55),
        new(28348, 4283, 48, 58, IsSouth: true), new(7846, 7844, 46, 59, IsSouth: true), new(20249, 4202, 49, 58, IsSouth: true),
        new(20349, 4203, 49, 56, IsSouth: true), new(29187, 4618, 17, 25, IsSouth: true), new(21036, 4210, 36, 37, IsSouth: true),
    ];

    // Codes of the same horizontal system: with heights, with other axes, or from before it had its own.
    private static readonly Dictionary<int, int> Synonyms = new()
    {
        [4979] = 4326,
        [4937] = 4258,
        [6319] = 6318,
        [7843] = 7844,
        [4939] = 4283,
        [7415] = 28992,
        [7405] = 27700,
        [3785] = 3857,
        [900913] = 3857,
        [102100] = 3857,
    };

    private static readonly Dictionary<int, Grid> ByCode = AllGrids.ToDictionary(grid => grid.Code);

    private static IEnumerable<Grid> AllGrids =>
        UtmZones.SelectMany(zones => zones.Grids).Concat(GaussKrueger).Concat(Grids);

    private static IEnumerable<Grid> GaussKrueger =>
        Enumerable
            .Range(2, 4)
            .Select(zone => new Grid(
                31464 + zone,
                4314,
                Invariant($"3-degree Gauss-Kruger zone {zone}"),
                Invariant($"+proj=tmerc +lon_0={3 * zone} +x_0={zone}500000")
            ));

    /// <summary>The system with an EPSG code, or null.</summary>
    public static Definition? Find(int code)
    {
        code = Synonyms.GetValueOrDefault(code, code);
        return KnownDatums.System(code) ?? (ByCode.TryGetValue(code, out var found) ? Define(found) : null);
    }

    /// <summary>The code of a definition that has none, as an Esri <c>.prj</c> has not; null if none agrees.</summary>
    public static string? Identify(Definition definition)
    {
        if (KnownDatums.Systems.FirstOrDefault(system => system.Datum == definition.Datum) is not { } geographic)
        {
            return null;
        }

        var grids = ByCode.Values.Where(grid => Invariant($"EPSG:{grid.Geographic}") == geographic.Code).Select(Define);
        return grids.Prepend(geographic).FirstOrDefault(definition.Agrees)?.Code;
    }

    private static Definition Define(Grid grid)
    {
        var geographic = KnownDatums.System(grid.Geographic)!;
        return ProjString.Read(grid.Parameters, geographic.Datum) with
        {
            Name = $"{geographic.Name} / {grid.Name}",
            Code = Invariant($"EPSG:{grid.Code}"),
        };
    }

    private sealed record Grid(int Code, int Geographic, string Name, string Parameters);

    private sealed record Zones(int FirstCode, int Geographic, int First, int Last, bool IsSouth = false)
    {
        public IEnumerable<Grid> Grids =>
            Enumerable
                .Range(First, Last - First + 1)
                .Select(zone => new Grid(
                    FirstCode + zone - First,
                    Geographic,
                    Invariant($"UTM zone {zone}{(IsSouth ? 'S' : 'N')}"),
                    Invariant($"+proj=utm +zone={zone}{(IsSouth ? " +south" : "")}")
                ));
    }
}
