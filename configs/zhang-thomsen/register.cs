#:property PublishAot=false

// Writes a register of households whose 434 municipalities have the quantiles of size in Zhang and Thomsen (2005),
// Table 3. Usage: dotnet run configs/zhang-thomsen/register.cs [FILE]
using System.Globalization;

const int Municipalities = 434;
(double Share, double Size)[] quantiles =
[
    (0, 94),
    (0.10, 541),
    (0.25, 917),
    (0.50, 1805),
    (0.75, 3826),
    (0.90, 8241),
    (0.95, 14098),
    (0.99, 42518),
    (1, 266856),
];

var path =
    args.Length > 0
        ? args[0]
        : Path.Combine((string)AppContext.GetData("EntryPointFileDirectoryPath")!, "register.csv");
using var file = new StreamWriter(path) { NewLine = "\n" };
file.WriteLine("municipality");
var households = 0;
for (var rank = 0; rank < Municipalities; rank++)
{
    var (label, size) = ((rank + 1).ToString(CultureInfo.InvariantCulture), Size(rank));
    for (var household = 0; household < size; household++)
    {
        file.WriteLine(label);
    }

    households += size;
}

Console.WriteLine(
    FormattableString.Invariant($"Wrote {households:N0} households in {Municipalities} municipalities to {path}.")
);

// Between the table's quantiles the sizes follow a log-logistic law, whose upper tail is Zipf's law of town sizes.
int Size(int rank)
{
    var share = rank / (Municipalities - 1.0);
    var upper = Math.Max(1, Array.FindIndex(quantiles, quantile => quantile.Share >= share));
    var (low, high) = (quantiles[upper - 1], quantiles[upper]);
    return (int)
        Math.Round(
            low.Size
                * Math.Pow(
                    high.Size / low.Size,
                    (LogOdds(share) - LogOdds(low.Share)) / (LogOdds(high.Share) - LogOdds(low.Share))
                )
        );
}

static double LogOdds(double share) =>
    Math.Log(((share * (Municipalities - 1)) + 1) / (((1 - share) * (Municipalities - 1)) + 1));
