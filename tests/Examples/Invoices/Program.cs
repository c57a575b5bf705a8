using Sampling.Engine;

List<Invoice> invoices =
[
    .. Enumerable.Range(1, 900).Select(number => new Invoice(number, $"region {number % 3}", number)),
];

var sample = SamplingFrame.Of(invoices).StratifiedBy(invoice => invoice.Region).Draw(n: 60, seed: 7);
foreach (var (invoice, weight) in sample)
{
    Console.WriteLine($"Audit invoice {invoice.Number}, which stands for {weight} invoices.");
}

var total = sample.Total(invoice => invoice.Amount);
Console.WriteLine($"The total is {total.Value:F0}, from {total.Lower:F0} to {total.Upper:F0}. {total.Caution}");

internal sealed record Invoice(int Number, string Region, double Amount);
