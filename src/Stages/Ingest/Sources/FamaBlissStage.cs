using Tailspan.Stages.Ingest.Reading;

namespace Tailspan.Stages.Ingest.Sources;

internal sealed class FamaBlissStage : FileSource<YieldOptions>
{
    /// <summary>CRSP's KYTREASNOX of the one-year bond. The next four are those of two to five years.</summary>
    private const int OneYearBond = 2000047;

    private const int Bonds = 5;

    public override string Kind => "fama-bliss";

    public override StageHelp Help => new(
        "Reads your export of CRSP's Fama-Bliss discount bond prices, long or wide, as month-end, "
        + "continuously compounded zero yields y1 ... y5 in decimals.");

    protected override IReadOnlyList<Vintage> Load(YieldOptions options, IReadOnlyList<SourceFile> files, ReadNotes notes)
    {
        var table = RawTable.Read(files[0], options, new TableRequest(), notes);
        var prices = table.Find("kytreasnox", "treasnox") is { } bond && table.Find("tmnomprc") is { } price
            ? FromLongLayout(table, bond, price, options, notes)
            : YieldTable.Columns(table, options, "price", "p") is [_, ..] wide ? YieldTable.MonthEnds(table, wide, notes)
            : null;
        return OneEdition(prices is not null ? ToYields(YieldTable.Complete(prices, table.Place, options), table.Place, notes)
            : YieldTable.Columns(table, options, "yield", "y") is [_, ..] yields ? YieldTable.Read(table, yields, options, notes)
            : throw table.Lacks("Fama-Bliss prices (kytreasnox, mcaldt and tmnomprc; or qdate and price1 ... price5)"));
    }

    private static Frame FromLongLayout(RawTable table, NumberColumn bond, NumberColumn price, YieldOptions options, ReadNotes notes)
    {
        var rows = Enumerable.Range(0, table.Lines.Count).ToLookup(row => bond[row] - OneYearBond + 1);
        var held = Enumerable.Range(1, Bonds).Where(years => rows.Contains(years)).ToList();
        var wanted = held.FindAll(years => !(years > options.Maturities));
        if (wanted.Count == 0)
        {
            throw table.Place.Error($"has no row whose {Place.Quote(bond.Name)} is {OneYearBond} to {OneYearBond + Bonds - 1}, "
                + "the Fama-Bliss bonds. Export those.");
        }

        if (table.Lines.Count - held.Sum(years => rows[years].Count()) is > 0 and var others)
        {
            notes.Warn($"{table.Place}: {others} rows are not of the five Fama-Bliss bonds, and are left out.");
        }

        return Frame.Join([.. wanted.Select(years => YieldTable.MonthEnds(table, [($"y{years}", price)], notes, rows[years]))]);
    }

    /// <summary>y(n) = -log(price / face value) / n.</summary>
    private static Frame ToYields(Frame prices, Place place, ReadNotes notes)
    {
        var face = prices.Series.SelectMany(series => series.Values).Any(price => price > 2) ? 100 : 1;
        notes.Explain($"{place}: prices are read per {face} of face value.");
        return prices.With(prices.Series.Select(series =>
        {
            var years = int.Parse(series.Name.AsSpan(1), System.Globalization.CultureInfo.InvariantCulture);
            var yields = Array.ConvertAll(series.Values, price => price <= 0 ? double.PositiveInfinity : -Math.Log(price / face) / years);
            return Array.FindIndex(yields, yield => yield is < -0.1 or > 0.4) is >= 0 and var row
                ? throw place.Error(FormattableString.Invariant(
                    $"gives the {years}-year bond the price {series.Values[row]} in {prices.First + row}, ")
                + FormattableString.Invariant($"which is no plausible price per {face}. Correct it, or list it under 'missing'."))
                : series with { Values = yields };
        }));
    }
}
