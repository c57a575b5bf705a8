namespace Sampling.Benchmarks;

/// <summary>One line of the results.</summary>
/// <param name="Measure">What was measured.</param>
/// <param name="Ours">Our figure.</param>
/// <param name="Against">The figure that it is compared with, which is usually a peer's.</param>
/// <param name="Ratio">How the two compare.</param>
/// <param name="Target">What we aim for, if anything.</param>
/// <param name="Met">Whether we got there; null where there is no target or no peer.</param>
internal sealed record Row(string Measure, string Ours, string Against, string Ratio, string Target, bool? Met)
{
    public const string Header =
        "| Case | Measure | Ours | Against | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- | --- |";
    public const string NoPeer = "peer not installed";

    /// <summary>A time with no target.</summary>
    public static Row Time(string measure, double seconds) => new(measure, Seconds(seconds), "", "", "", null);

    /// <summary>
    /// A time that should be some times shorter than another, which is null if the peer is not installed.
    /// </summary>
    public static Row Faster(string measure, double seconds, double? against, double times) =>
        new(
            measure,
            Seconds(seconds),
            against is { } other ? Seconds(other) : NoPeer,
            against is null ? "" : $"{against / seconds:0.0#}× as fast",
            $"≥ {times}×",
            against is null ? null : against / seconds >= times
        );

    /// <summary>A time that should be at most some times another.</summary>
    public static Row Growth(string measure, double seconds, double against, double times) =>
        new(
            measure,
            Seconds(seconds),
            Seconds(against),
            $"{seconds / against:0.0}× as long",
            $"≤ {times}×",
            seconds / against <= times
        );

    /// <summary>Peak resident memory, with its limit and the peer's where there are such.</summary>
    public static Row Memory(double megabytes, double? limit = null, double? against = null) =>
        new(
            "peak memory",
            $"{megabytes:N0} MB",
            against is null ? "" : $"{against:N0} MB",
            "",
            limit is null ? "" : $"< {limit:N0} MB",
            limit is null ? null : megabytes < limit
        );

    /// <summary>
    /// A mean over random samples that should be no greater than the peer's, but for a relative allowance for chance.
    /// </summary>
    public static Row NoWorse(string measure, double ours, double? against, double allowance) =>
        new(
            measure,
            $"{ours:G3}",
            against is null ? NoPeer : $"{against:G3}",
            against is null ? "" : $"{ours / against:0.00}",
            $"≤ 1 + {allowance:0.00}",
            against is null ? null : ours <= against * (1 + allowance)
        );

    public string Markdown(string name) =>
        $"| {name} | {Measure} | {Ours} | {Against} | {Ratio} | {Target} | {Met switch { true => "yes", false => "NO", null => "" }} |";

    private static string Seconds(double seconds) => seconds < 1 ? $"{seconds:0.000} s" : $"{seconds:0.00} s";
}
