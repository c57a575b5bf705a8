using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Plugins;

/// <summary>
/// The ids and aliases that release 1.0.0 bundled. Third parties may already use any other name, so every other name
/// of ours yields to theirs.
/// </summary>
/// <remarks>This list is frozen: never add to it.</remarks>
internal static class FirstRelease
{
    public const string Version = "1.0.0";

    public static bool Had(ComponentKind kind, string name) =>
        Names(kind.Name).Split([' ', '\r', '\n']).Contains(name, StringComparer.OrdinalIgnoreCase);

    private static string Names(string kind) =>
        kind switch
        {
            "allocation" => """
                cea constrained-equal equal given neyman optimal power proportional purposive
                """,
            "correlation-model" => """
                ar1 arma constant empirical exponential gaussian independent intracluster linear matern matrix
                spherical table tanh
                """,
            "design" => """
                balanced-modified-circular-systematic balanced-modified-random balanced-modified-systematic
                balanced-random balanced-systematic bernoulli bmcss bmrs bmss brewer brs bss centered-systematic
                centred-systematic cess chao-1 chao-2 chromy circular-systematic cluster conditional-poisson
                correlated-poisson css cube cut-off ebmrs end-clustered equally-spaced
                extended-balanced-modified-random fim fractional-interval grts largest lcps lcube linear-systematic
                local-cube local-pivotal locally-correlated-poisson lpm1 lpm2 lss madow maximum-entropy mbmss mlss
                modified-systematic mss mstrat mukerjee-sengupta multinomial multiple-start
                multiple-start-balanced-modified new-partially-systematic new-systematic npss nss one-per-block
                optimal pareto partially-systematic poisson pps-with-replacement pss rbmss rejective
                remainder-balanced-modified-systematic sampford scps sequential-poisson simple-random
                spatially-correlated-poisson srs srs-with-replacement srswor srswr str stratified systematic-pps
                two-stage
                """,
            "distance" => """
                euclidean great-circle
                """,
            "estimator" => """
                blup bmssec end-corrected greg hajek hansen-hurwitz hh horvitz-thompson ht mukerjee-sengupta
                partially-systematic pss ratio ratio-model regression sample-mean yec
                """,
            "file-format" => """
                csv dat excel geojson geopackage gpkg json parquet pq shapefile shp tab tsv txt xls xlsm xlsx
                """,
            "probability-rule" => """
                cep column constrained-srs csrs epd equal equal-prediction equal-prediction-clusters pps
                """,
            "variance-estimator" => """
                deville five-point-contrast high-entropy horvitz-thompson local-mean local-neighbourhood model
                multistage nine-point-contrast paired-differences random-order ratio-model replicate
                second-differences sen-yates-grundy serial-correlation simple-random size-corrected split-sample
                stratified successive-differences syg ultimate-cluster v1 v10 v11 v2 v3 v4 v5 v6 v7 v8 v9
                with-replacement wu
                """,
            "weight-rule" => """
                gaussian maximal
                """,
            "task" => "chart",
            _ => "",
        };
}
