using System.Text.RegularExpressions;

namespace Sampling.Geo;

/// <summary>
/// The datums whose way to WGS 84 is known here. The codes, parameters and bounds are facts of the EPSG Geodetic
/// Parameter Dataset (IOGP), with every rotation turned to the convention of the position vector.
/// </summary>
internal static class KnownDatums
{
    private static readonly Ellipsoid Grs80 = new(6_378_137, 298.257222101);
    private static readonly Ellipsoid Bessel = new(6_377_397.155, 299.1528128);
    private static readonly Ellipsoid International = new(6_378_388, 297);
    private static readonly Ellipsoid Clarke1866 = Ellipsoid.OfAxes(6_378_206.4, 6_356_583.8);
    private static readonly Ellipsoid Airy = new(6_377_563.396, 299.3249646);
    private static readonly Ellipsoid AiryModified = new(6_377_340.189, 299.3249646);
    private static readonly Ellipsoid Australian = new(6_378_160, 298.25);
    private static readonly Ellipsoid Krassowsky = new(6_378_245, 298.3);

    private static readonly Shift Irish = new(
        [482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15],
        [-10.56, 51.39, -5.34, 55.43]
    );
    private static readonly Shift Swiss = new([674.374, 15.056, 405.346], [5.96, 45.82, 10.49, 47.81]);

    // csharpier-ignore
    private static readonly Entry[] Entries =
    [
        new(4326, "WGS 84", "wgs(19)?84.*|worldgeodeticsystem1984.*", new("WGS_1984", Ellipsoid.Wgs84, [new([0, 0, 0])], 0)),
        Modern(4269, "NAD83", "North_American_Datum_1983", "northamerican(datum)?1983|nad(19)?83"),
        Modern(4152, "NAD83(HARN)", "NAD83_High_Accuracy_Reference_Network", "northamerican1983harn|nad83high.*"),
        Modern(4617, "NAD83(CSRS)", "NAD83_Canadian_Spatial_Reference_System", "northamerican1983csrs.*|nad83canadian.*"),
        Modern(6318, "NAD83(2011)", "NAD83_National_Spatial_Reference_System_2011", "nad19832011|nad83national.*2011"),
        Modern(4759, "NAD83(NSRS2007)", "NAD83_National_Spatial_Reference_System_2007", "nad1983nsrs2007|nad83national.*2007"),
        Modern(4258, "ETRS89", "European_Terrestrial_Reference_System_1989", "etr[sf].*|europeanterrestrialreference.*|euref.*"),
        Modern(4283, "GDA94", "Geocentric_Datum_of_Australia_1994", "gda(19)?94"),
        Modern(7844, "GDA2020", "Geocentric_Datum_of_Australia_2020", "gda2020"),
        Modern(4167, "NZGD2000", "New_Zealand_Geodetic_Datum_2000", "nzgd2000"),
        Modern(4171, "RGF93", "Reseau_Geodesique_Francais_1993", "rgf(19)?93.*|reseaugeodesiquefrancais1993.*"),
        Modern(4619, "SWEREF99", "SWEREF99", "sweref99"),
        Modern(4173, "IRENET95", "IRENET95", "irenet95"),
        Modern(6706, "RDN2008", "Rete_Dinamica_Nazionale_2008", "rdn2008"),
        Modern(4180, "EST97", "Estonia_1997", "estonia1997"),
        Modern(4661, "LKS92", "Latvia_1992", "latvia1992"),
        Modern(4669, "LKS94", "Lithuania_1994_ETRS89", "lithuania1994.*"),
        Modern(4659, "ISN93", "Islands_Net_1993", "islandsnet(work)?1993"),
        Modern(4674, "SIRGAS 2000", "Sistema_de_Referencia_Geocentrico_para_las_AmericaS_2000", "sirgas.*"),
        Modern(4686, "MAGNA-SIRGAS", "Marco_Geocentrico_Nacional_de_Referencia", "magna.*"),
        Modern(6365, "Mexico ITRF2008", "Mexico_ITRF2008", "mexicoitrf.*"),
        Modern(4612, "JGD2000", "Japanese_Geodetic_Datum_2000", "jgd2000"),
        Modern(6668, "JGD2011", "Japanese_Geodetic_Datum_2011", "jgd2011"),
        Modern(4490, "CGCS2000", "China_2000", "china2000"),
        Modern(4737, "Korea 2000", "Geocentric_datum_of_Korea", "korea2000|koreangeodeticdatum2002"),
        Modern(3824, "TWD97", "Taiwan_Datum_1997", "twd1997"),
        Modern(4148, "Hartebeesthoek94", "Hartebeesthoek94", "hartebeesthoek1994"),
        Modern(9000, "ITRF2014", "International_Terrestrial_Reference_Frame_2014", "itrf.*|internationalterrestrialreference.*"),
        new(4230, "ED50", "european1950", new("European_Datum_1950", International,
        [
            new([-81.1, -89.4, -115.8, 0.485, 0.024, 0.413, -0.54], [8, 54.51, 15.25, 57.8]),
            new([-74.292, -135.889, -104.967, -0.524, -0.136, 0.61, -3.761], [-9.56, 36.95, -6.19, 42.16]),
            new([-89.5, -93.8, -123.1, 0, 0, -0.156, 1.2], [-16.1, 47.42, 10.86, 63.89]),
            new([-116.641, -56.931, -110.559, 0.893, 0.921, -0.917, -3.52], [-3.35, 62, 38.01, 84.73]),
            new([-181.5, -90.3, -187.2, 0.144, 0.492, -0.394, 17.57], [1.12, 38.59, 4.39, 40.15]),
            new([-178.4, -83.2, -221.3, 0.54, -0.532, -0.126, 21.2], [-9.37, 41.5, -4.5, 43.82]),
            new([-131, -100.3, -163.4, -1.244, -0.02, -1.144, 9.39], [-7.54, 35.26, 3.39, 43.56]),
            new([-84, -97, -117], [-9.86, 41.15, 10.38, 51.56]),
            new([-84.1, -101.8, -129.7, 0, 0, 0.468, 1.05], [25.62, 34.42, 44.83, 43.45]),
            new([-87, -96, -120], [-4.87, 42.33, 17.17, 57.8]),
            new([-87, -95, -120], [4.68, 57.93, 31.59, 71.21]),
            new([-87, -98, -121], [-9.56, 34.88, 31.59, 71.21]),
        ], 10)),
        new(4267, "NAD27", "northamerican1927", new("North_American_Datum_1927", Clarke1866,
        [
            new([-8, 159, 175], [-124.79, 25.83, -89.64, 49.05]),
            new([-8, 160, 176], [-124.79, 24.41, -66.91, 49.38]),
            new([-5, 135, 172], [-168.26, 54.34, -129.99, 71.4]),
            new([-12, 130, 190], [-118.47, 14.51, -86.68, 32.72]),
            new([-10, 158, 187], [-141.01, 40, -44, 83.17]),
        ], 20)),
        Local(4289, "Amersfoort", "Amersfoort", Bessel, 1, new([565.4171, 50.3319, 465.5524, -0.398957, 0.343988, -1.8774, 4.0725], [3.2, 50.75, 7.22, 53.7])),
        Local(4277, "OSGB36", "OSGB_1936", Airy, 3, new([446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489], [-8.82, 49.79, 1.92, 60.94]), "ordnancesurveyofgreatbritain1936"),
        Local(4314, "DHDN", "Deutsches_Hauptdreiecksnetz", Bessel, 3, new([598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7], [5.86, 47.27, 15.04, 55.09])),
        Local(4313, "BD72", "Reseau_National_Belge_1972", International, 1, new([-106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747], [2.5, 49.5, 6.4, 51.51]), "belge1972"),
        Local(4150, "CH1903+", "CH1903+", Bessel, 1, Swiss),
        Local(4149, "CH1903", "CH1903", Bessel, 2, Swiss),
        Local(4312, "MGI", "Militar_Geographische_Institut", Bessel, 2, new([577.326, 90.129, 463.919, 5.137, 1.474, 5.297, 2.4232], [9.53, 46.4, 17.17, 49.02])),
        Local(4299, "TM65", "TM65", AiryModified, 1, Irish),
        Local(4300, "TM75", "Geodetic_Datum_of_1965", AiryModified, 1, Irish),
        Local(4275, "NTF", "Nouvelle_Triangulation_Francaise", Ellipsoid.OfAxes(6_378_249.2, 6_356_515), 2, new([-168, -60, 320], [-4.87, 41.31, 9.63, 51.14]), "ntfparis|nouvelletriangulationfrancaiseparis"),
        Local(4272, "NZGD49", "New_Zealand_Geodetic_Datum_1949", International, 4, new([59.47, -5.04, 187.44, 0.47, -0.1, 1.024, -4.5993], [165.87, -47.65, 179.27, -33.89]), "newzealand1949"),
        Local(4202, "AGD66", "Australian_Geodetic_Datum_1966", Australian, 5, new([-117.808, -51.536, 137.784, 0.303, 0.446, 0.234, -0.29], [109.23, -47.2, 163.2, -8.88]), "australian1966"),
        Local(4203, "AGD84", "Australian_Geodetic_Datum_1984", Australian, 3, new([-117.763, -51.51, 139.061, 0.292, 0.443, 0.277, -0.191], [109.23, -38.53, 153.61, -9.37]), "australian1984"),
        Local(4301, "Tokyo", "Tokyo", Bessel, 9, new([-146.414, 507.337, 680.507], [128.31, 30.18, 145.87, 45.54])),
        Local(4265, "Monte Mario", "Monte_Mario", International, 10, new([-104.1, -49.1, -9.9, 0.971, -2.917, 0.714, -11.68], [6.62, 36.59, 18.58, 47.1])),
        Local(4124, "RT90", "Rikets_koordinatsystem_1990", Bessel, 1, new([414.1, 41.3, 603.1, -0.855, 2.141, -7.023, 0], [10.03, 54.96, 24.17, 69.07]), "rt1990"),
        Local(4123, "KKJ", "Kartastokoordinaattijarjestelma_1966", International, 1, new([-96.062, -82.428, -121.753, 4.801, 0.345, -1.376, 1.496], [19.24, 59.75, 31.59, 70.09])),
        Local(4156, "S-JTSK", "System_of_the_Unified_Trigonometrical_Cadastral_Network", Bessel, 6, new([570.8, 85.7, 462.8, 4.998, 1.587, 5.261, 3.56], [12.09, 47.73, 22.56, 51.06]), "systemjednotnetrigonometrickesitekatastralni"),
        Local(4237, "HD72", "Hungarian_Datum_1972", new(6_378_160, 298.247167427), 1, new([52.17, -71.82, -14.9], [16.11, 45.74, 22.9, 48.58]), "hungarian1972"),
        Local(4121, "GGRS87", "Greek_Geodetic_Reference_System_1987", Grs80, 1, new([-199.87, 74.79, 246.62], [19.57, 34.88, 28.3, 41.75]), "ggrs1987"),
        Local(4179, "Pulkovo 1942(58)", "Pulkovo_1942_58", Krassowsky, 1, new([33.4, -146.6, -76.3, -0.359, -0.053, 0.844, -0.84], [14.14, 49, 24.15, 54.89]), "pulkovo1942adj1958"),
        Local(4618, "SAD69", "South_American_Datum_1969", Australian, 5, new([-67.35, 3.88, -38.22], [-74.01, -35.71, -25.28, 7.04]), "southamerican1969"),
        Local(4210, "Arc 1960", "Arc_1960", new(6_378_249.145, 293.465), 6, new([-157, -2, -299], [33.9, -4.72, 41.91, 4.63])),
        Local(4222, "Cape", "Cape", new(6_378_249.145, 293.4663077), 9, new([-136, -108, -292], [16.45, -34.88, 32.95, -22.13])),
        Local(4611, "Hong Kong 1980", "Hong_Kong_1980", International, 1, new([-162.619, -276.959, -161.764, 0.067753, -2.243648, -1.158828, -1.094246], [113.76, 22.13, 114.51, 22.58])),
    ];

    /// <summary>The geographic system of each datum.</summary>
    public static IEnumerable<Definition> Systems => Entries.Select(entry => entry.System);

    /// <summary>The geographic system with an EPSG code, or null.</summary>
    public static Definition? System(int code) => Array.Find(Entries, entry => entry.Code == code)?.System;

    /// <summary>The datum of a name in any dialect, or null.</summary>
    public static Datum? Named(string name)
    {
        var key = Key(name.StartsWith("D_", StringComparison.Ordinal) ? name[2..] : name);
        var found = Array.Find(Entries, entry => Key(entry.Datum.Name) == key || Key(entry.SystemName) == key)
            ?? Array.Find(Entries, entry => entry.Aliases is { } aliases && Regex.IsMatch(key, $"^({aliases})$"));
        return found?.Datum;
    }

    /// <summary>The datum that a text names. A name counts only with the ellipsoid that belongs to it.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="ellipsoid">Its ellipsoid.</param>
    /// <param name="stated">The text's own transformation to WGS 84, if it has one.</param>
    /// <param name="prefersStated">Whether that comes before those that are known here.</param>
    public static Datum Resolve(string name, Ellipsoid ellipsoid, double[]? stated, bool prefersStated)
    {
        var known = Named(name) is { } named && named.Ellipsoid.Agrees(ellipsoid) ? named : null;
        if (stated is null || (known is { CountsAsWgs84: true } && new Shift(stated).IsNothing))
        {
            return known ?? new(name, ellipsoid, []);
        }

        return known is null || prefersStated ? new(name, ellipsoid, [new(stated)]) : known;
    }

    /// <summary>A name without its case, spaces and punctuation, in which dialects differ.</summary>
    public static string Key(string name) =>
        string.Concat(name.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '+')).ToLowerInvariant();

    // A frame that was fixed by satellite lies within two metres of WGS 84.
    private static Entry Modern(int code, string system, string datum, string aliases) =>
        new(code, system, aliases, new(datum, Grs80, [new([0, 0, 0])], 2));

    private static Entry Local(
        int code,
        string system,
        string datum,
        Ellipsoid ellipsoid,
        double accuracy,
        Shift shift,
        string? aliases = null
    ) => new(code, system, aliases, new(datum, ellipsoid, [shift], accuracy));

    private sealed record Entry(int Code, string SystemName, string? Aliases, Datum Datum)
    {
        public Definition System =>
            new(SystemName)
            {
                Code = FormattableString.Invariant($"EPSG:{Code}"),
                IsGeographic = true,
                Datum = Datum,
                Unit = 1,
            };
    }
}
