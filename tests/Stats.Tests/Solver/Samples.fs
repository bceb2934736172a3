/// Seeded synthetic regressions, and the checks that the solver's tests share.
module Tailspan.Stats.Tests.Solver.Samples

open Xunit
open Tailspan.Stats

type Sample =
    { Design: float[][]; Response: float[] }

let percentiles: float[] = Array.init 99 (fun i -> float (i + 1) / 100.0)

/// An intercept and normal predictors, with heavy-tailed errors whose spread follows the last column.
let continuous (seed: int) (rows: int) (columns: int) : Sample =
    let stream = RandomStream(int64 seed, "continuous")

    let design =
        Design.withIntercept (Array.init (columns - 1) (fun _ -> stream.Normals rows)) rows

    let outcome (x: float) =
        x + (1.0 + 0.5 * abs x) * stream.Normal() / sqrt (stream.Exponential() + 0.05)

    {
        Design = design
        Response = Array.last design |> Array.map outcome
    }

/// An intercept and whole numbers below `values`, so that rows repeat and many lie on the same planes.
let tied (seed: int) (rows: int) (columns: int) (values: int) : Sample =
    let stream = RandomStream(int64 seed, "tied")

    let draw _ =
        Array.init rows (fun _ -> float (stream.Below values))

    {
        Design = Design.withIntercept (Array.init (columns - 1) draw) rows
        Response = draw 0
    }

let pick (rows: int[]) (sample: Sample) : Sample =
    let select (column: float[]) = rows |> Array.map (Array.get column)

    {
        Design = Array.map select sample.Design
        Response = select sample.Response
    }

let within (window: Window) (sample: Sample) : Sample =
    pick [| window.First .. window.First + window.Count - 1 |] sample

let orFail (result: Result<'Value, 'Error>) : 'Value =
    result
    |> Result.defaultWith (fun error -> failwith $"Expected a fit, got %A{error}")

let fit (tau: float) (sample: Sample) : QuantileFit =
    QuantileRegression.fit tau sample.Design sample.Response |> orFail

let fitLevels (taus: float[]) (sample: Sample) : QuantileFit[] =
    QuantileRegression.fitLevels taus sample.Design sample.Response |> orFail

let fitWindows (taus: float[]) (windows: Window[]) (sample: Sample) : QuantileFit[][] =
    QuantileRegression.fitWindows taus windows sample.Design sample.Response
    |> orFail

let residuals (coefficients: float[]) (sample: Sample) : float[] =
    sample.Response
    |> Array.mapi (fun i y ->
        Array.fold2 (fun left b (column: float[]) -> left - b * column[i]) y coefficients sample.Design)

/// The sum of check losses, from its definition.
let checkLoss (tau: float) (coefficients: float[]) (sample: Sample) : float =
    residuals coefficients sample
    |> Array.sumBy (fun r -> max (tau * r) ((tau - 1.0) * r))

/// Equal to within `tolerance` times the larger of one and the expected size.
let assertNear (tolerance: float) (expected: float) (actual: float) : unit =
    Assert.Equal(expected, actual, tolerance * max 1.0 (abs expected))

let assertSameFit (expected: QuantileFit) (actual: QuantileFit) : unit =
    Assert.Equal(expected.Tau, actual.Tau)
    assertNear 1e-10 expected.Loss actual.Loss
    Array.iter2 (assertNear 1e-9) expected.Coefficients actual.Coefficients
    Assert.Equal(expected.IsUnique, actual.IsUnique)

/// Koenker and Bassett's (1978) condition for data without ties: the fit passes through as many rows as it has
/// coefficients, and the slopes of the other rows' losses can be balanced by slopes in [tau - 1, tau] at those rows.
let assertOptimal (sample: Sample) (fit: QuantileFit) : unit =
    let errors = residuals fit.Coefficients sample

    let basis =
        [| 0 .. errors.Length - 1 |]
        |> Array.sortBy (fun i -> abs errors[i])
        |> Array.take sample.Design.Length

    let slopes =
        errors |> Array.map (fun r -> if r < 0.0 then fit.Tau - 1.0 else fit.Tau)

    for row in basis do
        Assert.Equal(0.0, errors[row], 1e-10)
        slopes[row] <- 0.0

    let imbalance = sample.Design |> Array.map (Moments.dot slopes)

    for column in Numerics.tryInverse (pick basis sample).Design |> Option.get do
        Assert.InRange(-(Moments.dot column imbalance), fit.Tau - 1.0 - 1e-8, fit.Tau + 1e-8)

    assertNear 1e-11 (checkLoss fit.Tau fit.Coefficients sample) fit.Loss
