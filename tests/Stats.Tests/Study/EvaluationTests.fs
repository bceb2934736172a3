module Tailspan.Stats.Tests.Study.EvaluationTests

open Xunit
open Tailspan.Stats
open Tailspan.Stats.Tests.Study.Patterns

[<Fact>]
let ``each weighted score weighs the check losses as its name says`` () =
    // Origin: by hand. An outcome of 0 against -1 at 0.25 and 2 at 0.75 loses 0.25 and 0.5.
    let losses = [| Scoring.checkLoss 0.25 -1.0 0.0; Scoring.checkLoss 0.75 2.0 0.0 |]

    [|
        Emphasis.Center
        Emphasis.Left
        Emphasis.Right
        Emphasis.Both
        Emphasis.Uniform
    |]
    |> Array.map (fun emphasis -> Scoring.weightedCrps emphasis [| 0.25; 0.75 |] losses)
    |> assertClose 1e-15 [ 9.0 / 64.0; 11.0 / 64.0; 19.0 / 64.0; 0.1875; 0.75 ]

[<Fact>]
let ``a hundred forecasts with no hit give finite statistics`` () =
    // Origin: Kupiec's statistic is -200 log(0.99). The dynamic one is 96 tau / (1 - tau) on the constant alone.
    let hits = Array.zeroCreate<float> 100
    Assert.Equal(2.0101, (Backtests.kupiec 0.01 hits).Statistic, 5e-5)
    Assert.Equal(1.0, (Backtests.independence hits).PValue)

    let dynamic =
        Option.get (Backtests.dynamicQuantile 4 0.01 (Array.create 100 -3.0) hits)

    Assert.Equal(96.0 / 99.0, dynamic.Statistic, 1e-12)
    Assert.Equal(1, dynamic.Degrees)

[<Fact>]
let ``the backtests equal their regression forms`` () =
    // Origin: SciPy's binomial likelihood ratio; statsmodels' Logit of a hit on the last; and its OLS for the dynamic test.
    // The Logit is fitted by iteration, which bounds the agreement.
    let forecasts = noise 2 |> Array.map (fun value -> 0.2 * value - 0.2)
    let hits = Backtests.hits forecasts correlated

    let check expected (test: Backtest) =
        assertClose 1e-7 expected [| test.Statistic; test.PValue |]

    check [ 2.0784549120843465; 0.14939132827530588 ] (Backtests.kupiec 0.25 hits)
    check [ 11.931196988140442; 0.0005520169776616483 ] (Backtests.independence hits)
    check [ 14.009651900224789; 0.0009074918703908467 ] (Backtests.conditionalCoverage 0.25 hits)
    check [ 19.681364052673995; 0.003155071184997562 ] (Option.get (Backtests.dynamicQuantile 4 0.25 forecasts hits))

[<Fact>]
let ``hits on either side of a gap are not neighbours`` () =
    // Origin: by hand. Two moves remain, 1 to 1 and 0 to 0, so the statistic is 4 log 2.
    Assert.Equal(4.0 * log 2.0, (Backtests.independence [| 1.0; 1.0; nan; 0.0; 0.0 |]).Statistic, 1e-12)

[<Theory>]
[<InlineData(1, 4, -0.7837629502618028, 0.4347364349089333)>]
[<InlineData(12, 15, -0.7277083195420722, 0.46822153959296275)>]
let ``Diebold and Mariano's test is the corrected HAC t test``
    (horizon: int, lags: int, statistic: float, pValue: float)
    =
    // Origin: statsmodels' HAC t statistic of the mean, times the factor of Harvey, Leybourne and Newbold; SciPy's t.
    Assert.Equal(lags, DieboldMariano.defaultLags horizon Rows)

    let test =
        correlated
        |> Array.map (fun value -> value - 0.08)
        |> DieboldMariano.test horizon lags
        |> Option.get

    assertClose 1e-10 [ statistic; pValue; pValue / 2.0 ] [| test.Statistic; test.PValue; test.PLess |]

[<Fact>]
let ``equal losses, or too few, cannot be compared`` () =
    Assert.Equal(None, DieboldMariano.test 1 4 (Array.zeroCreate 50))
    Assert.Equal(None, DieboldMariano.test 12 11 correlated[..23])
