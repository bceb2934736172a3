/// Awkward data, each compared with a tame problem that has the same answer by equivariance.
module Tailspan.Stats.Tests.Solver.HardDataTests

open System
open Xunit
open Tailspan.Stats
open Tailspan.Stats.Tests.Solver.Samples

let private taus = [| 0.01; 0.02; 0.25; 0.5; 0.9 |]
let private tame = continuous 1 301 4

let private withColumn (index: int) (column: float[]) (sample: Sample) =
    { sample with
        Design = Array.updateAt index column sample.Design
    }

[<Theory>]
[<InlineData(1e-8, 1e8, 1.0)>]
[<InlineData(1e8, 1e-8, 1e-8)>]
[<InlineData(1e-200, 1.0, 1e-100)>]
[<InlineData(1e200, 1e-50, 1e200)>]
let ``coefficients follow the units of each column`` (first: float, second: float, response: float) =
    let units = [| 1.0; first; second; 1.0 |]

    let scaled =
        {
            Design = Array.map2 (fun size -> Array.map ((*) size)) units tame.Design
            Response = Array.map ((*) response) tame.Response
        }

    for expected, actual in Array.zip (fitLevels taus tame) (fitLevels taus scaled) do
        let coefficients =
            Array.map2 (fun b size -> b * size / response) actual.Coefficients units

        assertSameFit
            expected
            { actual with
                Coefficients = coefficients
                Loss = actual.Loss / response
            }

[<Fact>]
let ``means of a hundred million leave the slopes alone`` () =
    let lift = Array.map ((+) 1e8)
    let lower = Array.map (fun value -> value - 1e8)

    let lifted =
        { withColumn 2 (lift tame.Design[2]) tame with
            Response = lift tame.Response
        }
    // Lifting rounds the data, so the comparison is with the rounded data.
    let rounded =
        { withColumn 2 (lower lifted.Design[2]) tame with
            Response = lower lifted.Response
        }

    for expected, actual in Array.zip (fitLevels taus rounded) (fitLevels taus lifted) do
        Array.iter2 (assertNear 1e-6) expected.Coefficients[1..] actual.Coefficients[1..]
        assertNear 1e-7 expected.Loss actual.Loss

[<Theory>]
[<InlineData 1.4e-5>] // A correlation of 0.9999999999.
[<InlineData 1e-8>]
let ``nearly collinear columns are solved`` (share: float) =
    let near =
        withColumn 2 (Array.map2 (fun a b -> a + share * b) tame.Design[1] tame.Design[2]) tame

    for expected, actual in Array.zip (fitLevels taus tame) (fitLevels taus near) do
        assertNear (1e-14 / share) expected.Coefficients[2] (share * actual.Coefficients[2])
        assertNear (1e-14 / share) expected.Loss (checkLoss actual.Tau actual.Coefficients near)

[<Fact>]
let ``a small difference of two large columns is named as collinear`` () =
    let a, b = Array.map ((+) 1e7) tame.Design[1], Array.map ((+) 1e7) tame.Design[2]
    let design = [| a; b; Array.map2 (-) a b |]
    Assert.Equal(Error(FitError.CollinearColumn 2), QuantileRegression.fit 0.5 design tame.Response)

[<Theory>]
[<InlineData 1e9>]
[<InlineData 1e37>]
let ``pushing the highest outcome further out changes nothing`` (outlier: float) =
    let highest = Array.IndexOf(tame.Response, Array.max tame.Response)

    let wild =
        { tame with
            Response = Array.updateAt highest outlier tame.Response
        }

    for expected, actual in Array.zip (fitLevels taus tame) (fitLevels taus wild) do
        Array.iter2 (assertNear 1e-12) expected.Coefficients actual.Coefficients

[<Theory>]
[<InlineData 0.0>]
[<InlineData 0.1>]
let ``a response that the design fits perfectly is recovered`` (size: float) =
    let truth = [| size; -2.0 * size; 0.0; 3.0 * size |]

    let exact =
        { tame with
            Response =
                residuals
                    truth
                    { tame with
                        Response = Array.zeroCreate 301
                    }
                |> Array.map (~-)
        }

    for actual in fitLevels percentiles exact do
        assertSameFit
            {
                Tau = actual.Tau
                Coefficients = truth
                Loss = 0.0
                IsUnique = true
            }
            actual

[<Fact>]
let ``repeating every row fifty times multiplies only the loss`` () =
    let few = within { First = 0; Count = 40 } tame
    let many = pick (Array.init 2000 (fun i -> i % 40)) few

    for expected, actual in Array.zip (fitLevels percentiles few) (fitLevels percentiles many) do
        assertSameFit
            { expected with
                Loss = 50.0 * expected.Loss
            }
            actual

[<Fact>]
let ``dummies for groups, some tiny, give each group's own quantile`` () =
    // Origin: the problem separates, and a group's type 1 quantile is its value of rank ceiling(n tau).
    let groups =
        [| 1; 2; 4; 100; 2893 |]
        |> Array.map (fun size -> RandomStream(int64 size, "group").Normals size)

    let dummy (k: int) =
        groups
        |> Array.mapi (fun g values -> Array.create values.Length (if g = k then 1.0 else 0.0))

    let sample =
        {
            Design = Array.init 5 (dummy >> Array.concat)
            Response = Array.concat groups
        }

    for percent in [ 1; 25; 50; 99 ] do
        let expected =
            groups
            |> Array.map (fun values -> (Array.sort values)[(values.Length * percent + 99) / 100 - 1])

        Array.iter2 (assertNear 1e-12) expected (fit (float percent / 100.0) sample).Coefficients

[<Fact>]
let ``a tall problem is solved exactly`` () =
    let tall = continuous 2 30_000 6
    fitLevels taus tall |> Array.iter (assertOptimal tall)
