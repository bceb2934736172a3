/// The methods that draw random numbers take short cuts. Each is checked against its definition, on the same draws.
module Tailspan.Stats.Tests.Inference.RivalTests

open Xunit
open Tailspan.Stats
open Simulated

let private coefficients (tau: float) (design: float[][]) (response: float[]) =
    (QuantileRegression.fit tau design response |> value).Coefficients

[<Fact>]
let ``double weighting is the weighted mean of the two slopes`` () =
    let data, tau = sample 1 3, 0.3

    let settings =
        TestSettings(Standardize = false, Density = DensityEstimator.Known 0.4)

    let x = data.Predictors[0]
    let z = Instruments.randomWalk (settings.Stream "walk/0") x
    let rest = Array.map2 (-) x z

    let slopes =
        coefficients tau (Design.withIntercept [| rest; z |] x.Length) data.Response

    let first, second =
        Moments.dot (Moments.centre z) rest, Moments.dot (Moments.centre z) z

    let result =
        run settings [| PredictabilityMethod.CaiChenLiao2023 |] tau data |> Array.head

    assertClose
        1e-9
        [|
            (first * slopes[1] + second * slopes[2]) / (first + second)
            sqrt (tau * (1.0 - tau) * second) / 0.4 / abs (first + second)
        |]
        [| result.Estimate; result.StandardError |]

[<Theory>]
[<InlineData(0.2)>]
[<InlineData(0.5)>]
let ``the block bootstrap counts what refitting every resample would`` (tau: float) =
    let data = sample 1 4
    let settings = TestSettings(LeeC = 20.0, BootstrapDraws = 200)
    let x, rows, length = data.Predictors[0], 201, 4
    let z = Instruments.ivx (1.0 - 20.0 / float rows) x[0] x

    let intercept =
        coefficients tau (Design.withIntercept [| x |] rows) data.Response |> Array.head

    let stream = settings.Stream "blocks"

    let refit (_: int) =
        let picked =
            Array.init 51 (fun _ -> stream.Below(rows - length + 1))
            |> Array.collect (fun first -> [| first .. first + length - 1 |])

        picked
        |> Array.map (fun row -> data.Response[row] - intercept)
        |> coefficients tau [| Array.map (Array.get z) picked |]
        |> Array.head

    let above =
        Array.init 200 refit
        |> Array.averageBy (fun slope -> if slope >= 0.0 then 1.0 else 0.0)

    let result =
        run settings [| PredictabilityMethod.FanLee2019 |] tau data |> Array.head

    Assert.InRange(above, 0.01, 0.99)

    assertClose
        1e-12
        [| above; 1.0 - above; 2.0 * min above (1.0 - above) |]
        [| result.PLess; result.PGreater; result.PValue |]

[<Theory>]
[<InlineData(1)>]
[<InlineData(3)>]
let ``the random weighted estimate solves both halves' equations`` (predictors: int) =
    let tau, half = 0.333, 100
    let drawn = sample predictors 5
    let x, others = drawn.Predictors[0], Array.tail drawn.Predictors

    let settings =
        TestSettings(Standardize = false, BootstrapDraws = 40, PersistentPredictor = predictors - 1)

    let secondEquation (slope: float) =
        let rest = Array.map2 (fun y value -> y - slope * value) drawn.Response x
        let design = Design.withIntercept others x.Length

        let fitted =
            coefficients tau (Array.map (Array.take half) design) (Array.take half rest)
            |> Basis.combine design

        [ half .. 2 * half - 1 ]
        |> List.sumBy (fun row ->
            x[row] / sqrt (1.0 + x[row] * x[row])
            * (if rest[row] < fitted[row] then tau - 1.0 else tau))

    let results =
        run
            settings
            [| PredictabilityMethod.LiuEtAl2023 |]
            tau
            (PredictiveSample(drawn.Response, Array.append others [| x |]))

    let slope = results[predictors - 1].Estimate
    Assert.True(secondEquation (slope - 1e-7) * secondEquation (slope + 1e-7) < 0.0)
