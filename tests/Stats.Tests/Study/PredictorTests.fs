module Tailspan.Stats.Tests.Study.PredictorTests

open Xunit
open Tailspan.Stats
open Tailspan.Stats.Tests.Study.Patterns

[<Fact>]
let ``bond returns follow from log prices`` () =
    // Origin: by hand, with p(1) = -0.04, -0.03 and p(2) = -0.10, -0.12.
    let one, two = [| 0.04; 0.03 |], [| 0.05; 0.06 |]
    assertClose 1e-15 [ 0.06; 0.09 ] (BondReturns.forwardRate 2 one two)
    assertClose 1e-15 [ nan; -0.03 + 0.10 - 0.04 ] (BondReturns.overYear 1 2 one one two)
    assertClose 1e-15 [ 0.01; 0.03 ] (BondReturns.spread one two)
    assertClose 1e-15 [ nan; -23.0 / 12.0 * 0.0575 + 0.10 - 0.002 ] (BondReturns.overMonth 2 [| 0.024; 0.5 |] one two)

[<Fact>]
let ``a flat curve that never moves earns no excess return`` () =
    let flat = Array.create 14 0.05
    assertClose 1e-15 [ 0.0; 0.0 ] (BondReturns.overYear 12 5 flat flat flat).[12..]
    assertClose 1e-15 [ 0.0; 0.0 ] (BondReturns.overMonth 5 flat flat flat).[12..]

[<Fact>]
let ``a trend starts from zero and spreads a change over a gap`` () =
    // Origin: by hand, from the changes 2, 3, 3.
    let bridged = Trend.bridgeGaps [| nan; 1.0; 3.0; nan; 9.0; nan |]
    assertClose 1e-15 [ nan; 1.0; 3.0; 6.0; 9.0; nan ] bridged
    assertClose 1e-15 [ nan; nan; 1.0; 2.0; 2.5; nan ] (Trend.ofChanges 0.5 1 bridged)
    assertClose 1e-15 [ nan; nan; nan; 2.5; 4.25; nan ] (Trend.ofChanges 0.5 2 bridged)

[<Fact>]
let ``each FRED-MD code gives its transformation`` () =
    // Origin: by hand, from the table of codes in McCracken and Ng (2016).
    let check code expected =
        assertClose 1e-14 expected (Stationarity.transform code [| 1.0; 2.0; 8.0 |])

    check 1 [ 1.0; 2.0; 8.0 ]
    check 2 [ nan; 1.0; 6.0 ]
    check 3 [ nan; nan; 5.0 ]
    check 4 [ 0.0; log 2.0; log 8.0 ]
    check 5 [ nan; log 2.0; log 4.0 ]
    check 6 [ nan; nan; log 2.0 ]
    check 7 [ nan; nan; 2.0 ]
    assertClose 0.0 [ nan; nan; 0.0 ] (Stationarity.transform 4 [| 0.0; -1.0; 1.0 |])

[<Fact>]
let ``only values beyond ten interquartile ranges are outliers`` () =
    // Origin: by hand. The quartiles are 2 and 4 and the median is 3, so the limits are -17 and 23.
    assertClose
        0.0
        [ -17.0; 2.0; 3.0; nan; 4.0; nan ]
        (Stationarity.blankOutliers 10.0 [| -17.0; 2.0; 3.0; nan; 4.0; 23.1 |])

[<Fact>]
let ``persistence uses only neighbouring periods`` () =
    // Origin: by hand. The pairs (0, 1), (1, 1.5) and (4, 3) lie on 1 + x / 2.
    let fit = Autoregression.persistence [| 0.0; 1.0; 1.5; nan; 4.0; 3.0 |]
    assertClose 1e-14 [ 0.5; 13.5 / 17.0 ] [| fit.Ar1; fit.Ar1NoIntercept |]

let private response =
    mix [ 0.5, noise 1; 0.35, noise 4; 0.05, noise 2; 1.0, noise 9 ]

[<Fact>]
let ``a factor is the least-squares fit`` () =
    // Origin: statsmodels' OLS.
    match LinearFactor.fit [| noise 1; noise 4 |] response with
    | Ok fit ->
        assertClose 1e-12 [ 0.02065292391809334; 0.597198359634145; 0.42087244138077773 ] fit.Coefficients
        Assert.Equal(0.3725603412295381, fit.RSquared, 1e-12)
    | Error error -> Assert.Fail $"%A{error}"

[<Fact>]
let ``BIC finds the best subset, and passes over what a control already holds`` () =
    // Origin: the lowest of statsmodels' BIC over all 63 subsets.
    let candidates = Array.init 6 noise
    Assert.Equal<int>([| 1; 4 |], LinearFactor.selectByBic [||] [||] candidates response)

    Assert.Equal<int>(
        [| 4 |],
        LinearFactor.selectByBic [||] [| mix [ 1.0, noise 1; 0.1, noise 8 ] |] candidates response
    )

    Assert.Equal<int>([| 4 |], LinearFactor.selectByBic [||] [| noise 1; noise 1 |] candidates response)

[<Fact>]
let ``constant and collinear predictors are found by position`` () =
    let predictors =
        [|
            noise 1
            Array.create Rows 0.1
            noise 2
            mix [ 1e6, noise 1; -2e6, noise 2 ]
        |]

    Assert.Equal<int>([| 1; 3 |], LinearFactor.redundant predictors)
    Assert.Equal(Error(FitError.CollinearColumn 2), LinearFactor.fit predictors response)
