using Tailspan.Stats;

namespace Tailspan.DemoData;

/// <summary>
/// An invented economy with a known answer. The yield curve moves the whole distribution of next month's bond returns. Trend
/// inflation scales their symmetric shocks, so it lowers the left tail, raises the right and leaves the median alone.
/// Debt and the macro panel are independent of both, and predict nothing.
/// </summary>
internal static class Economy
{
    /// <summary>1975-01 to 2022-12.</summary>
    public const int Months = 576;

    private const long Seed = 1;

    public static DateOnly FirstDay(int month) => new DateOnly(1975, 1, 1).AddMonths(month);

    public static RandomStream Stream(string label) => new(Seed, $"demo/{label}");

    /// <summary>A Gaussian AR(1) with mean 0 and the given stationary standard deviation.</summary>
    public static double[] Autoregression(string label, double persistence, double deviation)
    {
        var path = Stream(label).Normals(Months);
        path[0] *= deviation;
        for (var month = 1; month < Months; month++)
        {
            path[month] = (persistence * path[month - 1]) + (deviation * Math.Sqrt(1 - (persistence * persistence)) * path[month]);
        }

        return path;
    }

    /// <summary>Levels from log changes.</summary>
    public static double[] Compound(double start, IEnumerable<double> growth)
    {
        var level = start;
        return [.. growth.Select(change => level *= Math.Exp(change))];
    }

    public static double[] Prices() => Compound(50, Autoregression("inflation", 0.95, 0.7).Select(value => 0.0025 * Math.Exp(value)));

    public static double[] Debt() =>
        Compound(
            500_000,
            Autoregression("deficit", 0.9, 0.003)
                .Zip(Stream("borrowing").Normals(Months), (slow, noise) => 0.006 + slow + (0.004 * noise)));

    /// <summary>By month, the yields of one to five years, as decimals.</summary>
    public static double[][] Yields()
    {
        var trendInflation = Trend.ofChanges(0.9, 1, Array.ConvertAll(Prices(), Math.Log));
        var slope = Autoregression("slope", 0.98, 0.003);
        var wiggles = Enumerable.Range(1, 5)
            .Select(years => Autoregression(FormattableString.Invariant($"wiggle/{years}"), 0.9, 0.00005)).ToArray();
        var shocks = Stream("level").Normals(Months);
        var level = 0.06;
        return
        [
            .. Enumerable.Range(0, Months).Select(month =>
            {
                level += month < 2 ? 0 : (0.02 * (0.06 - level)) + (0.7 * trendInflation[month - 1] * shocks[month]);
                return wiggles.Select((wiggle, beyondFirst) => level + ((0.002 + slope[month]) * beyondFirst / 2) + wiggle[month])
                    .ToArray();
            }),
        ];
    }

    /// <summary>Series driven by eight common factors, each with the FRED-MD code that makes it stationary.</summary>
    public static (int Code, double[] Values)[] Panel(int width)
    {
        var factors = Enumerable.Range(0, 8)
            .Select(factor => Autoregression(FormattableString.Invariant($"factor/{factor}"), 0.9 - (0.05 * factor), 1 - (0.07 * factor)))
            .ToArray();
        return
        [
            .. Enumerable.Range(0, width).Select(series =>
            {
                var stream = Stream(FormattableString.Invariant($"series/{series}"));
                var loadings = stream.Normals(factors.Length);
                var values = stream.Normals(Months)
                    .Select((noise, month) => noise + factors.Zip(loadings, (factor, loading) => loading * factor[month]).Sum());
                return (series % 3) switch
                {
                    0 => (5, Compound(100, values.Select(value => 0.002 + (0.003 * value)))),
                    1 => (1, values.Select(value => 50 + value).ToArray()),
                    _ => (4, values.Select(value => 100 * Math.Exp(0.05 * value)).ToArray()),
                };
            }),
        ];
    }
}
