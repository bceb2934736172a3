module Tailspan.Stats.Tests.Study.ForecastTests

open Xunit
open Tailspan.Stats
open Tailspan.Stats.Tests.Study.Patterns

let private require (result: Result<SelectedFit[], WindowError>) =
    result |> Result.defaultWith (fun error -> invalidOp $"%A{error}")

[<Fact>]
let ``quantiles that cross are noticed and sorted`` () =
    // Origin: by hand. The 0.1 line joins (0, -2) to (1, -1), and the 0.9 line (0, 2) to (1, 1).
    let x, y = [| 0.0; 0.0; 0.0; 1.0; 1.0; 1.0 |], [| -2.0; 0.0; 2.0; -1.0; 0.0; 1.0 |]

    let fits =
        SelectedFits.fit [| 0.1; 0.9 |] [| [| 0 |]; [| 0 |] |] false [| { First = 0; Count = 6 } |] [| x |] y

    let raw = SelectedFits.predict (require fits).[0] [| 3.0 |]
    assertClose 1e-12 [ 1.0; -1.0 ] raw
    assertClose 1e-12 [ -1.0; 1.0 ] (Rearrangement.apply raw)
    Assert.True(Rearrangement.crosses raw)
    Assert.False(Rearrangement.crosses [| 1.0; 1.0 - 1e-15; 2.0 |])

[<Fact>]
let ``each level is fitted on its own predictors`` () =
    // Origin: enumeration of the lines through two points; with no predictor, the fourth of seven values.
    let x, y =
        Array.init 7 (fun i -> float (i + 1)), [| 2.0; 1.0; 4.0; 3.0; 7.0; 5.0; 12.0 |]

    let selected = [| [| 1 |]; [||]; [| 1 |] |]

    let fits =
        SelectedFits.fit [| 0.25; 0.5; 0.75 |] selected false [| { First = 0; Count = 7 } |] [| (noise 1)[..6]; x |] y

    assertClose
        1e-10
        [ -1.0; 0.0; 1.0; 4.0; 0.0; 0.0; 1.0 / 3.0; 0.0; 5.0 / 3.0 ]
        (Array.concat (require fits).[0].Coefficients)

[<Fact>]
let ``a predictor that is constant in some windows fails there, or is left out of just those`` () =
    let late =
        noise 2 |> Array.mapi (fun t value -> if t >= 10 && t < 80 then 0.25 else value)

    let windows = Array.init 61 (fun first -> { First = first; Count = 60 })

    let fit drop selected =
        SelectedFits.fit [| 0.3 |] [| selected |] drop windows [| noise 0; noise 1; late |] (noise 3)

    Assert.Equal(
        Error
            {
                Window = 10
                Error = FitError.CollinearColumn 3
            },
        fit false [| 1; 2 |]
    )

    let dropped, without = require (fit true [| 1; 2 |]), require (fit false [| 1 |])
    Assert.Equal<int>([| 10..20 |], [| 0..60 |] |> Array.filter (fun window -> dropped[window].LeftOut = [| 2 |]))
    assertClose 1e-10 (List.ofArray without[15].Coefficients[0]) dropped[15].Coefficients[0]

let private percentiles = Array.init 99 (fun level -> float (level + 1) / 100.0)

[<Fact>]
let ``a Laplace distribution is recovered beyond the grid`` () =
    // Origin: the standard Laplace has quantiles log(2 tau) below the median, and a mean excess of 1 in each tail.
    let quantile tau =
        if tau < 0.5 then log (2.0 * tau) else -log(2.0 - 2.0 * tau)

    let distribution =
        ForecastDistribution(percentiles, Array.map quantile percentiles, true)

    for level in [ 0.0001; 0.01; 0.3; 0.99; 0.9999 ] do
        Assert.Equal(quantile level, distribution.Quantile level, 1e-10)
        Assert.Equal(level, distribution.Probability(quantile level), 1e-10)

    Assert.Equal(quantile 0.005 - 1.0, distribution.MeanBelow 0.005, 1e-10)
    Assert.Equal(quantile 0.05 - 1.0, distribution.MeanBelow 0.05, 0.02)
    Assert.Equal(0.001 * (quantile 0.001 - 1.0) / 0.999, distribution.MeanBelow 0.999, 1e-10)

[<Fact>]
let ``flat tails put the outer probability on the outer quantiles`` () =
    // Origin: by hand. A mass of 0.1 at -2, then uniform up to 2; crossed quantiles are sorted first.
    let distribution = ForecastDistribution([| 0.1; 0.9 |], [| 2.0; -2.0 |], false)
    assertClose 1e-14 [ 0.0; 0.1; 0.5; 1.0 ] (Array.map distribution.Probability [| -2.5; -2.0; 0.0; 2.0 |])
    assertClose 1e-14 [ -2.0; -1.2 ] (Array.map distribution.MeanBelow [| 0.05; 0.5 |])

[<Fact>]
let ``the indicators are weighted means of the quantiles`` () =
    // Origin: by hand, with weights 9, 4, 1 over 14.
    let taus, quantiles = [| 0.25; 0.5; 0.75 |], [| -2.0; 1.0; 7.0 |]
    assertClose 1e-14 [ 0.5; 65.0 / 14.0 ] [| TailIndicator.left taus quantiles; TailIndicator.right taus quantiles |]
