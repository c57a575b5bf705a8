using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Measures shapes on the ground, and transforms reference systems to WGS 84.</summary>
[Component(StandardIds.Geometry)]
public sealed class Geodetic : IGeometry
{
    public ReferenceSystem System(string definition) => GeodeticSystem.Parse(definition);

    public ITable Table(FeatureSource features)
    {
        IEnumerable<Feature> Read() =>
            features
                .Read()
                .Select(row => new Feature(row.Values, row.Shape is null ? null : WellKnownBinary.Read(row.Shape)));

        var system = GeodeticSystem.OfFile(null, features.System);
        var dimension = (Dimension?)features.Dimension
            ?? RecordReader.Reading(() => Read().Max(feature => feature.Shape?.Dimension))
            ?? Dimension.False;
        return new FeatureTable(
            new(features.Attributes, Read, dimension) { System = system, IsDegrees = system?.IsGeographic == true }
        );
    }
}
